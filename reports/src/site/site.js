// Filters, deep links and copy buttons. The pages read without it. It never turns text into markup.

/** When no more items than this are left, their groups open. */
const FEW = 40;

/** @type {WeakMap<Element, string>} */
const texts = new WeakMap();

/**
 * What a search looks through: the item, and the headings of the groups that it is in.
 * @param {Element} item
 * @returns {string}
 */
function textOf(item) {
  let text = texts.get(item);
  if (text === undefined) {
    text = item.textContent;
    for (let group = item.closest(".group"); group; group = group.parentElement?.closest(".group") ?? null) {
      const heading = group.querySelector(":scope > [data-context], :scope > :is(summary, header) [data-context]");
      text += ` ${heading?.textContent ?? ""}`;
    }
    text = text.toLowerCase();
    texts.set(item, text);
  }
  return text;
}

/**
 * The elements of a class that match a selector.
 * @template {Element} T
 * @param {ParentNode} root
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T[]}
 */
function all(root, selector, type) {
  return [...root.querySelectorAll(selector)].flatMap((element) => (element instanceof type ? [element] : []));
}

/** A search box and its menus, over the items of their section. The choices are kept in the page's address. */
class Filter {
  /**
   * @param {HTMLFormElement} form
   * @param {HTMLElement} section
   */
  constructor(form, section) {
    this.form = form;
    this.boxes = all(form, "input", HTMLInputElement);
    this.menus = all(form, "select", HTMLSelectElement);
    this.controls = [...this.boxes, ...this.menus];
    this.items = all(section, ".item", HTMLElement);
    this.groups = all(section, ".group", HTMLElement)
      .map((group) => ({ group, items: all(group, ".item", HTMLElement) }))
      .filter(({ items }) => items.length > 0);
    /** @type {Set<HTMLDetailsElement>} The groups that the filter opened, and the reader did not. */
    this.opened = new Set();

    const query = new URLSearchParams(location.search);
    for (const control of this.controls) control.value = query.get(control.name) ?? "";
    for (const menu of this.menus) menu.selectedIndex = Math.max(menu.selectedIndex, 0);
    form.addEventListener("input", () => this.update());
    form.addEventListener("submit", (event) => event.preventDefault());
    form.addEventListener("reset", (event) => {
      event.preventDefault();
      this.clear();
      this.boxes[0]?.focus();
    });
    form.hidden = false;
    this.apply();
  }

  /** @returns {void} */
  clear() {
    for (const control of this.controls) control.value = "";
    this.update();
  }

  /** @returns {void} */
  update() {
    this.apply();
    const address = new URL(location.href);
    for (const { name, value } of this.controls) {
      if (value) address.searchParams.set(name, value);
      else address.searchParams.delete(name);
    }
    // A link to a case that is now hidden would clear the filter for whoever follows it.
    if (target()?.closest("[hidden]")) address.hash = "";
    try {
      history.replaceState(null, "", address);
    } catch {
      // Some browsers refuse this for a local file. The filter works all the same.
    }
  }

  /** @returns {void} */
  apply() {
    const words = this.boxes.flatMap((box) => box.value.toLowerCase().split(/\s+/)).filter(Boolean);
    const chosen = this.menus.filter((menu) => menu.value);
    const active = words.length + chosen.length > 0;
    for (const item of this.items) {
      const listed = chosen.every(({ name, value }) => item.dataset[name]?.split(" ").includes(value));
      item.hidden = !(listed && words.every((word) => textOf(item).includes(word)));
    }
    const shown = this.items.filter((item) => !item.hidden).length;
    for (const { group, items } of this.groups) {
      const left = items.filter((item) => !item.hidden).length;
      group.hidden = left === 0;
      if (group instanceof HTMLDetailsElement) {
        this.unfold(group, active && left > 0 && shown <= FEW);
        const count = group.querySelector(":scope > summary .count");
        const noun = count?.getAttribute("data-noun");
        if (count && noun) count.textContent = tally(left, items.length, items.length === 1 ? noun : `${noun}s`);
      }
    }
    for (const output of all(this.form, "output", HTMLOutputElement)) {
      output.textContent = active ? tally(shown, this.items.length, this.form.dataset["noun"] ?? "", true) : "";
    }
    for (const button of all(this.form, "button", HTMLButtonElement)) button.hidden = !active;
  }

  /**
   * @param {HTMLDetailsElement} group
   * @param {boolean} wanted
   * @returns {void}
   */
  unfold(group, wanted) {
    if (wanted && !group.open) {
      group.open = true;
      this.opened.add(group);
    } else if (!wanted && this.opened.delete(group)) {
      group.open = false;
    }
  }
}

/**
 * Such as `3 of 1,200 cases`, or `1,200 cases` when that is all of them.
 * @param {number} part
 * @param {number} whole
 * @param {string} noun
 * @param {boolean} [always] Whether to give the part even then.
 * @returns {string}
 */
function tally(part, whole, noun, always = false) {
  const total = `${whole.toLocaleString("en")} ${noun}`;
  return always || part < whole ? `${part.toLocaleString("en")} of ${total}` : total;
}

/** @returns {HTMLElement | null} What the page's address points at. */
function target() {
  return location.hash ? document.getElementById(location.hash.slice(1)) : null;
}

/**
 * Opens and shows what the page's address points at, whatever hides it.
 * @param {Filter[]} filters
 * @returns {void}
 */
function reveal(filters) {
  const element = target();
  if (!element) return;
  if (element.closest("[hidden]")) {
    filters.find((filter) => filter.form.parentElement?.contains(element))?.clear();
  }
  for (let fold = element.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null) {
    fold.open = true;
  }
  element.scrollIntoView();
}

/**
 * Gives a button that copies it to each command that a fold has just shown.
 * @param {Event} event
 * @returns {void}
 */
function offerCopy({ target: fold }) {
  if (!(fold instanceof HTMLDetailsElement && fold.open)) return;
  for (const command of fold.querySelectorAll(".command")) {
    const code = command.querySelector("code");
    if (!code || command.querySelector("button") || !command.closest("details")?.open) continue;
    const button = command.appendChild(document.createElement("button"));
    button.textContent = "Copy";
    button.addEventListener("blur", () => (button.textContent = "Copy"));
    button.addEventListener("click", async () => {
      try {
        await navigator.clipboard.writeText(code.textContent);
        button.textContent = "Copied";
      } catch {
        getSelection()?.selectAllChildren(code);
        button.textContent = "Selected";
      }
    });
  }
}

const forms = all(document, "form.filter", HTMLFormElement);
const filters = forms.map((form) => new Filter(form, form.parentElement ?? form));
document.addEventListener("toggle", offerCopy, true);
addEventListener("hashchange", () => reveal(filters));
addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.ctrlKey || event.metaKey || document.activeElement?.matches("input, select")) return;
  const current = filters.find(({ form }) => (form.parentElement?.getBoundingClientRect().bottom ?? 0) > 0);
  if (!current) return;
  event.preventDefault();
  current.boxes[0]?.focus();
});
reveal(filters);

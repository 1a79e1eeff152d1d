// Drives the site from file:// as a reader would. BUILT names the folder that `.ci/site` prepares.

import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

import { launch } from "./browser.js";

/** @typedef {import("playwright-core").Page} Page */

const BUILT = process.env["BUILT"] ?? "";
const CARELESS = "real/implementations/careless.html";
const TOYLIB = "small/implementations/toylib.html";
const PHONE = { viewport: { width: 360, height: 740 } };

const browser = await launch();
after(() => browser.close());

/**
 * A test that starts on a page, and fails on any console message, script error, dialog or request but for a page.
 * @param {string} name
 * @param {string} start
 * @param {(page: Page) => Promise<void>} body
 * @param {import("playwright-core").BrowserContextOptions} [options]
 */
function visit(name, start, body, options = {}) {
  test(name, async () => {
    const page = await browser.newPage(options);
    /** @type {string[]} */
    const trouble = [];
    page.on("console", (message) => trouble.push(message.text()));
    page.on("pageerror", (error) => trouble.push(error.message));
    page.on("dialog", (dialog) => (trouble.push(`a dialog: ${dialog.message()}`), dialog.dismiss()));
    page.on("request", (request) => {
      if (!request.isNavigationRequest() || !request.url().startsWith("file:")) trouble.push(request.url());
    });
    try {
      await page.goto(address(start));
      await body(page);
      assert.deepEqual(trouble, []);
    } finally {
      await page.close();
    }
  });
}

/** @param {string} path */
function address(path) {
  return `${pathToFileURL(BUILT).href}/${path}`;
}

/** @param {string} site */
function pagesOf(site) {
  const names = readdirSync(join(BUILT, site), { recursive: true, encoding: "utf8" });
  return names.filter((name) => name.endsWith(".html")).map((name) => address(`${site}/${name}`));
}

/**
 * The items that a section's filter lets through.
 * @param {Page} page
 * @param {string} section
 */
function left(page, section) {
  return page.locator(`${section} .item:not([hidden])`);
}

visit("the tables filter, and lead to a certificate", "real/index.html", async (page) => {
  const specs = await page.locator(".format:visible").count();
  await page.getByLabel("standing").selectOption("not conforming");
  assert.ok((await left(page, "#specs").allInnerTexts()).every((row) => row.startsWith("careless")));
  assert.equal(await page.locator(".format:visible").count(), specs - 1, "careless does not claim Graph-JSON");
  await page.getByRole("searchbox").fill("cedar@2026-07");
  await left(page, "#specs").getByRole("link", { name: "not conforming" }).click();
  assert.match(await page.locator(".certificate:target").innerText(), /2026-07[^]*validate errors\s+✗ not conforming/);
});

visit("a cause shows its faulty spot while closed, and opens to its smallest case", CARELESS, async (page) => {
  const cause = page.locator("#failures .cause", { has: page.locator(":scope > summary .preview:not(:has(.aside)) .spot") }).first();
  const spot = await cause.locator(":scope > summary .spot").innerText();
  await cause.locator(":scope > summary").click();
  const marked = await cause.locator(".case[open] pre .spot").first().innerText();
  assert.equal(marked.slice(0, 2), spot.slice(0, 2));
  await cause.locator(".about").getByRole("button", { name: "Copy" }).waitFor();
});

visit("a loss leads to its smallest document", "real/interoperability.html", async (page) => {
  await page.locator(".loss").first().click();
  assert.match(await page.locator(".case:target").innerText(), /Written by .+, read by [^]*It wrote[^]*The reader answered/);
});

visit("a search narrows thousands of failures, and survives a reload", CARELESS, async (page) => {
  const total = await left(page, "#failures").count();
  assert.ok(total > 2000, `${total} failures`);
  await page.keyboard.press("/");
  await page.keyboard.type("UJG.unique-id  accepted");
  const found = await left(page, "#failures").allTextContents();
  assert.ok(found.length > 0 && found.every((text) => text.includes("ujg.unique-id")));
  assert.equal(await page.locator("#failures .item:visible").count(), found.length);
  assert.equal(await page.locator("output").innerText(), `${found.length} of ${total.toLocaleString("en")} cases`);
  await page.reload();
  assert.equal(await left(page, "#failures").count(), found.length);
  await page.getByRole("button", { name: "Clear" }).click();
  assert.equal(await left(page, "#failures").count(), total);
  assert.equal(await page.locator("details.group[open]").count(), 0);
});

visit("a failure opens by keyboard, with its diff and its command", `${TOYLIB}?outcome=wrong-output`, async (page) => {
  const failure = left(page, "#failures");
  await page.getByRole("button", { name: "Clear" }).focus();
  for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
  assert.equal(await failure.locator(".diff").isVisible(), false);
  await page.keyboard.press("Enter");
  assert.match(await failure.innerText(), /\{"name":"café"\}[^]*− +"name": "café"\s+\+ +"name": "cafe"/);
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await failure.getByRole("button", { name: "Copy" }).click();
  await failure.getByRole("button", { name: "Copied" }).waitFor();
  assert.equal(
    await page.evaluate(() => navigator.clipboard.readText()),
    "wirecheck test --spec toy@1 --case valid/accent --timeout 2 -- python3 'my adapter.py'",
  );
});

visit("a deep link opens its case, even against a filter", CARELESS, async (page) => {
  const link = await page.locator("#failures .permalink").last().getAttribute("href");
  for (const query of ["", "?q=nothing-has-this"]) {
    await page.goto("about:blank");
    await page.goto(address(CARELESS) + query + link);
    const box = await page.locator(".case:target .evidence").boundingBox();
    assert.ok(box && box.y > 0 && box.y < 700, `the case is at ${box?.y}`);
  }
});

visit("a requirement leads to its failures, and those lead back", "real/specs/ujg-2026-01.html", async (page) => {
  await page.getByLabel("state").selectOption("broken by someone");
  const row = left(page, "#requirements").first();
  const [id, result] = await Promise.all([row.locator("code").first().innerText(), row.locator(".result").innerText()]);
  await row.locator(".result").click();
  await page.getByRole("button", { name: "Clear" }).waitFor();
  assert.equal(await left(page, "#failures").count(), Number(/fails (\d+)/.exec(result)?.[1]));
  await page.getByRole("link", { name: id, exact: true }).first().click();
  assert.equal(await page.locator("tr:target code").first().innerText(), id);
});

visit("a question shows who is on each side, and copies as an issue", "real/questions/ujg.html", async (page) => {
  await page.getByLabel("answers").selectOption("implementations split");
  const question = left(page, "#questions").filter({ hasText: "rejected by 1" }).first();
  assert.match(await question.locator(".camps").first().innerText(), /accepted by 1\s+careless[^]*rejected by 1\s+wirecheck-ref/);
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await question.getByText("As an issue").click();
  await question.getByRole("button", { name: "Copy" }).click();
  await question.getByRole("button", { name: "Copied" }).waitFor();
  const issue = await page.evaluate(() => navigator.clipboard.readText());
  assert.ok(issue.startsWith("## ") && readFileSync(join(BUILT, "real/questions/ujg.md"), "utf8").includes(issue));
});

visit("a finding shows what each side answered", "real/findings.html", async (page) => {
  await page.getByLabel("kind").selectOption("defect");
  await page.getByRole("searchbox").fill("wrongly accepted");
  const finding = left(page, "main").first();
  await page.goto(address("real/findings.html") + (await finding.locator(".permalink").getAttribute("href")));
  const text = await page.locator(".case:target").innerText();
  assert.match(text, /careless\s+(wrongly accepted\s+)?accepted[^]*wirecheck-reference\s+rejected/);
  assert.match(text, /wirecheck diff --spec ujg@2026-01 --seed 1 --first \d+ --count 1 -- python3 careless\.py/);
});

visit(
  "a failure can be read without a script",
  TOYLIB,
  async (page) => {
    assert.equal(await page.getByRole("searchbox").count(), 0);
    await page.locator("summary", { hasText: "invalid/latin-1" }).first().click();
    assert.ok(await page.getByText("0xE9").first().isVisible());
  },
  { javaScriptEnabled: false },
);

// The policy is off, so that escaping alone has to hold.
visit(
  "hostile text stays text",
  "hostile/index.html",
  async (page) => {
    const pages = pagesOf("hostile");
    assert.equal(pages.length, 7);
    for (const url of pages) {
      await page.goto(url);
      assert.equal(await page.locator("evil, [onfocus], [autofocus]").count(), 0);
      assert.equal(await page.locator("script").count(), 1);
      const text = (await page.locator("main").textContent()) ?? "";
      assert.ok(text.includes("</script><evil onfocus=alert(1) autofocus>]]>&amp;U+000A"), url);
      assert.ok(text.includes("U+001B[2JU+0000U+202EU+FFFF"), url);
      assert.ok(![..."\x1b\u202e\uffff"].some((character) => text.includes(character)), url);
    }
  },
  { bypassCSP: true },
);

for (const site of ["real", "small", "hostile"]) {
  visit(
    `every link of the ${site} site leads somewhere, and every page fits a phone`,
    `${site}/index.html`,
    async (page) => {
      const [places, links] = [new Set(), new Set()];
      for (const url of pagesOf(site)) {
        await page.goto(url);
        const found = await page.evaluate(() => {
          for (const fold of [...document.querySelectorAll("details")].slice(0, 50)) fold.open = true;
          const { scrollWidth, clientWidth } = document.documentElement;
          const ids = [...document.querySelectorAll("[id]")].map(({ id }) => id);
          return { ids, links: [...document.links].map(({ href }) => href), overflow: scrollWidth - clientWidth };
        });
        assert.equal(found.overflow, 0, url);
        assert.equal(new Set(found.ids).size, found.ids.length, `an id is repeated in ${url}`);
        for (const id of found.ids) places.add(`${url}#${id}`);
        for (const link of found.links) links.add(link.replace(/\?[^#]*/, ""));
      }
      for (const link of links) {
        if (site === "real" && link.startsWith("https://")) continue; // A spec's text, which is not fetched.
        assert.ok(link.startsWith(address(`${site}/`)), link);
        assert.ok(link.includes("#") ? places.has(link) : existsSync(fileURLToPath(link)), link);
      }
    },
    PHONE,
  );
}

visit(
  "a long verdict keeps clear of its panel's edge on a phone",
  "real/index.html",
  async (page) => {
    const cell = page.locator("td.wide").first();
    const gap = await cell.evaluate((element) => {
      const note = Object.assign(document.createElement("span"), { className: "note", textContent: "a ".repeat(200) });
      element.append(note);
      return (element.closest(".panel")?.getBoundingClientRect().right ?? 0) - note.getBoundingClientRect().right;
    });
    assert.ok(gap >= 12, `${gap} pixels`);
  },
  PHONE,
);

const SCHEMES = /** @type {const} */ (["light", "dark"]);
const SMALL_PAGES = [`${TOYLIB}#toy-1/valid/accent`, "small/index.html", "small/interoperability.html", "small/questions/toy.html"];
for (const [colorScheme, start] of SCHEMES.flatMap((one) => SMALL_PAGES.map((path) => /** @type {const} */ ([one, path])))) {
  visit(
    `text has a contrast of 4.5 or more in ${colorScheme} mode on ${start}`,
    start,
async (page) => {
      const { faint, paper } = await page.evaluate(() => {
        /** @param {string} colour */
        const luminance = (colour) => {
          const channels = (colour.match(/[\d.]+/g) ?? []).map((channel) => Number(channel) / 255);
          const linear = channels.map((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4));
          const [red = 0, green = 0, blue = 0] = linear;
          return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
        };
        /** @type {(element: Element) => number} */
        const behind = (element) => {
          const colour = getComputedStyle(element).backgroundColor;
          return colour.startsWith("rgba") && element.parentElement ? behind(element.parentElement) : luminance(colour);
        };
        const faint = [...document.querySelectorAll("body *:not(svg, svg *, option)")].filter((element) => {
          const ratio = luminance(getComputedStyle(element).color) / behind(element);
          return element.textContent && Math.max(ratio, 1 / ratio) < 4.5;
        });
        return { faint: faint.map((element) => element.outerHTML.slice(0, 80)), paper: behind(document.body) };
      });
      assert.deepEqual(faint, []);
      assert.equal(paper > 0.5, colorScheme === "light");
    },
    { colorScheme },
  );
}

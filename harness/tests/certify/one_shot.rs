//! Command-line validators with no adapter.

use wirecheck_reports::Outcome::{Crashed, TimedOut};

use crate::sandbox::Sandbox;
use crate::transport::Witness;

tests![
    a_hang_is_killed_with_its_descendants,
    the_document_goes_in_a_file_or_on_standard_input,
    a_signal_or_another_status_is_a_crash,
    schemas_catalogs_kinds_and_options_reach_the_command,
    an_output_is_taken_from_standard_output,
    mistakes_in_the_flags_are_named,
];

fn a_hang_is_killed_with_its_descendants() {
    let (sandbox, witness) = (Sandbox::of(["beget-hang"]), Witness::new());
    sandbox
        .test(&format!(
            "--one-shot --timeout 4 -- CHILD validator {{input}} {}",
            witness.address()
        ))
        .exits(1);
    sandbox.assert_unpassed(&[("valid/000", TimedOut)]);
    witness.assert_all_gone();
}

fn the_document_goes_in_a_file_or_on_standard_input() {
    let large = "x".repeat(200_000);
    let sandbox = Sandbox::of(["ok", "bad", &large]);
    for arguments in ["", "{input}", "--file={input}"] {
        let ran = sandbox.test(&format!("--one-shot --jobs 2 -- CHILD validator {arguments}"));
        ran.exits(0).says("2/2 valid  1/1 invalid");
        assert!(sandbox.record().implementation.verdicts_only);
    }
}

fn a_signal_or_another_status_is_a_crash() {
    let sandbox = Sandbox::of(["ok"]);
    sandbox.case("invalid/abort", "abort", None);
    sandbox.case("invalid/three", "three", None);
    sandbox
        .test("--one-shot --max-restarts 0 -- CHILD validator")
        .exits(1)
        .says("status 3, which is in neither");
    sandbox.assert_unpassed(&[("invalid/abort", Crashed), ("invalid/three", Crashed)]);
    let ran = sandbox.test("--one-shot --reject-status 1,3 -- CHILD validator");
    ran.exits(1).says("--one-shot --reject-status").says("stderr: checking");
    sandbox.assert_unpassed(&[("invalid/abort", Crashed)]);
}

fn schemas_catalogs_kinds_and_options_reach_the_command() {
    let template = "WIRECHECK validate --spec {spec} --schema={schema} --catalog={catalog} --as={as} --option={option}";
    let sandbox = Sandbox::empty();
    for selection in [
        "--spec json-structure --claim validate,cbor --case cbor-bytes* --case schema-ref-anchor",
        "--spec cedar --claim validate,catalog --case catalog-collected-*",
        "--spec ujg --claim validate,strict,check-references --level should",
    ] {
        let ran = sandbox.run(&format!("test --one-shot --jobs 2 {selection} -- {template} {{input}}"));
        ran.exits(0).omits("fell short");
    }
    let ran = sandbox.run("test --one-shot --spec json-structure --case json/invalid/form-feed -- CHILD validator");
    ran.exits(1).says("this case needs {schema} in the command");
}

fn an_output_is_taken_from_standard_output() {
    let sandbox = Sandbox::of(["ok"]);
    sandbox
        .test("--one-shot --claim encode -- WIRECHECK encode --spec ujg -")
        .exits(0)
        .says("(encode only)");
    sandbox
        .test("--one-shot --claim encode -- CHILD validator")
        .exits(1)
        .says("wrong output");
}

fn mistakes_in_the_flags_are_named() {
    let sandbox = Sandbox::of(["ok"]);
    sandbox
        .run("test --one-shot -- CHILD validator")
        .exits(2)
        .says("--one-shot needs --spec");
    sandbox
        .test("--one-shot -- no-such-validator")
        .exits(2)
        .says("there is no command");
    sandbox
        .test("--one-shot --accept-status 0,1 -- CHILD validator")
        .exits(2)
        .says("1 is in both");
    sandbox
        .test("--one-shot --claim parse -- CHILD validator")
        .exits(2)
        .says("no operation or feature \"parse\"");
    sandbox
        .test("--one-shot --claim validate,encode -- CHILD validator")
        .exits(2)
        .says("needs {op}");

    sandbox.case("valid/000", "ok", Some(serde_json::json!({"as": "two words"})));
    sandbox
        .test("--one-shot -- CHILD validator {input} {as}")
        .exits(2)
        .says("has no document kind");
}

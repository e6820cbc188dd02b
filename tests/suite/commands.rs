//! The commands' results, messages and exit statuses.

use serde_json::json;

use crate::support::{TACNODE, failure, json, run, text};

#[test]
fn analyze_gives_every_field() {
    let report = json(&["analyze", "-(y - 1)(x^2 + y^2 - a)", "--set", "a=2", "--digits", "5"]);
    let point =
        |x, y, singular, below, above| json!({"x": x, "y": y, "singular": singular, "below": below, "above": above});
    let points = [
        point("0", "-1.4142", false, 0, 2),
        point("-1", "1", true, 1, 1),
        point("1", "1", true, 1, 1),
        point("0", "1.4142", false, 2, 0),
    ];
    assert_eq!(report["critical_points"], json!(points));
    assert_eq!(
        (&report["horizontal_lines"], &report["components"], &report["backend"]),
        (&json!(["1"]), &json!(1), &json!("cpu"))
    );
    assert_eq!(report["stripes"][0], json!({"from": null, "to": "-1.4142", "starting_points": []}));
    assert_eq!(report["stripes"][1]["starting_points"], json!([{"x": "-1.4142", "y": "0"}, {"x": "1.4142", "y": "0"}]));
    assert_eq!(report["equation"], "-(y - 1)*(x^2 + y^2 - 2) = 0");
}

#[test]
fn the_analysis_is_the_same_on_every_back_end_and_thread_count() {
    let curve = "(x^5 - 3x y^3 + 2y^4 - x^2 + 7)(x^4 + y^4 - 9x y - 1)^2 - x^3 y";
    let mut expected = json(&["analyze", curve, "--threads", "1"]);
    assert_eq!(json(&["analyze", curve, "--threads", "5"]), expected);
    expected["backend"] = "gpu".into();
    assert_eq!(json(&["analyze", curve, "--backend", "gpu"]), expected);
}

#[test]
fn the_algebra_commands_give_known_answers() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("pair.txt");
    std::fs::write(&file, "# two polynomials\r\nx^2 + y^2 - 1\r\n\r\nx/2 - y\r\n").unwrap();
    assert_eq!(json(&["resultant", "--file", text(&file), "--var", "x"])["resultant"], "5/4*y^2 - 1/4");
    assert_eq!(json(&["resultant", "t - u", "t^3 + 2", "--var", "u"])["resultant"], "t^3 + 2");
    let roots =
        [("-1.41", 1), ("0.333", 3), ("1.41", 1)].map(|(value, times)| json!({"value": value, "multiplicity": times}));
    assert_eq!(json(&["roots", "(t^2 - 2)(3t - 1)^3", "--digits", "3"])["roots"], json!(roots));
    assert_eq!(json(&["intersect", "x(y - x^2)", "-x y"]), json!({"points": [{"x": "0", "y": "0"}], "common": "x"}));
}

#[test]
fn bad_input_is_pointed_at() {
    let message = failure(&["analyze", "x² + sin(y) = 1"], 2);
    assert!(
        message.starts_with("error: sin is not algebraic here\n  x² + sin(y) = 1\n       ^^^\nhint: "),
        "{message}"
    );
    let cases: [(&[&str], &str); 11] = [
        (&["analyze", "x + y = y + x"], "every point"),
        (&["analyze", "x + y = a"], "--set a=1"),
        (&["analyze", "--file", "no such file"], "cannot read"),
        (&["analyze", "--jsno"], "no such option"),
        (&["analyze", "x", "--digits", "0"], "--digits"),
        (&["roots", "x y"], "one variable"),
        (&["roots", "x^100001"], "limit is 100000"),
        (&["render", "x", "-o", "a.bmp"], ".png"),
        (&["render", "x", "-o", "a.gif"], "--sweep"),
        (&["render", "x", "-o", "a.png", "--size", "16385x1"], "limit"),
        (&["render", "x", "-o", "a.png", "--view", "1,1,0,1"], "lower bound"),
    ];
    for (arguments, cause) in cases {
        assert!(failure(arguments, 2).contains(cause), "{arguments:?}");
    }
}

#[test]
fn readable_reports_say_how_the_equation_was_read() {
    let report = |equation| String::from_utf8(run(&["analyze", equation]).stdout).unwrap();
    assert!(report("y = 1/(x - 2)").starts_with("Read as y = 1/(x - 2)\n2 components"));
    assert!(report("x^2 + y^2 = -1").contains("The curve is empty"));
}

#[cfg(target_os = "linux")]
#[test]
fn what_the_machine_lacks_is_named() {
    assert!(failure(&[TACNODE], 1).contains("no display"));
    let arguments = ["analyze", TACNODE, "--backend", "gpu"];
    let output = std::process::Command::new(crate::support::BINARY)
        .args(arguments)
        .env("WGPU_BACKEND", "metal")
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("no graphics adapter"));
}

#[test]
fn a_trace_names_the_stages() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("trace.json");
    json(&["analyze", TACNODE, "--trace", text(&path)]);
    let trace: serde_json::Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    for stage in ["modular images", "lifting levels"] {
        assert!(
            trace["traceEvents"]
                .as_array()
                .unwrap()
                .iter()
                .any(|event| event["name"] == stage && event["ph"] == "X" && event["dur"].is_f64())
        );
    }
}

#[test]
fn systems_are_solved_and_a_basis_can_be_read_again() {
    let report = json(&["solve", "x^2 + y^2 = 1, x = 2y", "--digits", "4"]);
    assert_eq!((&report["dimension"], &report["solutions"]), (&json!(0), &json!(2)));
    assert_eq!(report["chains"], json!([["x - 2*y", "5*y^2 - 1"]]));
    assert_eq!(report["real_solutions"], json!([["-0.8944", "-0.4472"], ["0.8944", "0.4472"]]));
    assert_eq!(json(&["solve", "x^2 + y^2 = 1, x = 2y", "--modulus", "5"])["dimension"], -1);
    assert!(String::from_utf8(run(&["solve", "x = 1; x = 2"]).stdout).unwrap().contains("inconsistent"));
    let printed = String::from_utf8(run(&["groebner", "t^2 = x, t^3 = y", "--eliminate", "1"]).stdout).unwrap();
    assert!(printed.contains("\nx^3 - y^2\n"), "{printed}");
    assert_eq!(json(&["groebner", &printed])["basis"], json(&["groebner", "t^2 = x, t^3 = y"])["basis"]);
    assert_eq!(json(&["resultant", "a x^2 + b x + c", "2a x + b"])["resultant"], "4*a^2*c - a*b^2");
    assert!(failure(&["solve", "x = 1\ny = sin(x)"], 2).contains("(line 2)"));
}

#[test]
fn each_relative_of_a_curve_is_a_command() {
    let family = json(&["family", "y^2 = x^3 - 3x + b", "--parameter", "b"]);
    assert_eq!(
        (&family["values"], &family["events"][1]["singular_points"]),
        (&json!(["-2", "2"]), &json!([["1", "0"]]))
    );
    assert_eq!(json(&["implicit", "x = t^2, y = t^3"])["polynomial"], "x^3 - y^2");
    assert_eq!(json(&["envelope", "y = 2a x - a^2"])["polynomial"], "x^2 - y");
    assert_eq!(json(&["dual", "y = x^2"])["polynomial"], "x^2 - 4*y");
    assert_eq!(json(&["offset", "y = 0", "--distance", "1/2"])["polynomial"], "4*y^2 - 1");
    assert_eq!(json(&["inflections", "y = x^3"])["points"], json!([{"x": "0", "y": "0"}]));
}

#[test]
fn a_timeout_ends_long_work() {
    assert!(
        failure(&["analyze", "(x + 2y + 3)^150 + (3x - y)^150 + x y = 1", "--timeout", "0.05"], 2)
            .contains("time limit")
    );
}

#[test]
fn points_factors_and_matrices() {
    let details = &json(&["analyze", TACNODE, "--details"])["critical_points"][0]["details"];
    assert_eq!(
        [&details["name"], &details["symbol"], &details["milnor_number"], &details["radicals"]],
        [&json!("tacnode"), &json!("A3"), &json!(3), &json!(["0", "0"])]
    );
    assert_eq!(
        json(&["analyze", "eig [[x, 1], [0, -x]]"])["eigenvalue_meetings"],
        json!([{"x": "0", "y": "0", "blocks": [2]}])
    );
    let factors = [("x - y", 2), ("x^2 + y^2", 1)]
        .map(|(polynomial, times)| json!({"polynomial": polynomial, "multiplicity": times}));
    assert_eq!(json(&["factor", "(x^2 + y^2)(y - x)^2/3 + x - x"]), json!({"constant": "1/3", "factors": factors}));
    assert_eq!(json(&["matrix", "charpoly", "[1 2; 3 4]"])["charpoly"], "x^2 - 5*x - 2");
    assert_eq!(
        json(&["matrix", "jordan", "{{2, 1}, {0, 2}}"])["eigenvalues"],
        json!([{"polynomial": "x - 2", "blocks": [2]}])
    );
    assert_eq!(
        json(&["matrix", "smith", "[[x, 0], [0, 2x^2 - 2x], [0, 0]]"])["invariant_factors"],
        json!(["x", "x^2 - x"])
    );
    assert!(failure(&["matrix", "smith", "1, 2\n3"], 2).contains("row 2"));
}

#[test]
fn the_shell_runs_a_script_with_named_results() {
    use std::io::Write;
    use std::process::{Command, Stdio};
    let mut shell =
        Command::new(crate::support::BINARY).arg("shell").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    shell
        .stdin
        .take()
        .unwrap()
        .write_all(b"m = [[0, 2], [1, 0]]\np = matrix charpoly $m\nroots $p --digits 3 # a comment\n")
        .unwrap();
    let output = shell.wait_with_output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(
        output.status.success() && text.contains("[2] x^2 - 2\n[3] 2 real roots") && text.contains("-1.41 "),
        "{text}"
    );
}

#[test]
fn the_manual_page_and_the_completions_name_every_command() {
    let printed = |arguments: &[&str]| String::from_utf8(run(arguments).stdout).unwrap();
    let (help, page) = (printed(&["--help"]), printed(&["manual"]));
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<_> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help").collect();
    assert!(commands.contains(&"analyze") && page.contains(r"\-\-sweep"));
    for script in ["bash", "zsh", "fish"].map(|shell| printed(&["completions", shell])) {
        assert!(commands.iter().all(|name| script.contains(name) && page.contains(&format!(".SS acnode {name}\n"))));
    }
}

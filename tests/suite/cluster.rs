//! `--cluster`, with Open MPI on this machine's loopback.

use crate::support::failure;

#[cfg(not(feature = "mpi"))]
#[test]
fn a_build_without_mpi_says_how_to_get_it() {
    assert!(failure(&["analyze", "x = y", "--cluster"], 2).contains("--features mpi"));
}

#[test]
fn the_window_and_the_shell_are_not_for_a_cluster() {
    for arguments in [&["--cluster"][..], &["shell", "--cluster"]] {
        assert!(failure(arguments, 2).contains("one computation"));
    }
}

#[cfg(feature = "mpi")]
mod ranks {
    use std::collections::BTreeSet;
    use std::fs;
    use std::process::{Command, Output};

    use crate::support::{BINARY, run, text};

    /// `mpirun` with one group of ranks for each command line. It gives up after five minutes, so a hang fails.
    fn mpirun(groups: &[(usize, Vec<&str>)]) -> Output {
        let mut command = Command::new("mpirun");
        command.args(["--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "--timeout", "300"]);
        for (name, value) in [
            ("pml", "ob1"),
            ("btl", "self,tcp"),
            ("btl_tcp_if_include", "127.0.0.1/8"),
            ("oob_tcp_if_include", "127.0.0.1/8"),
        ] {
            command.args(["--mca", name, value]);
        }
        // One machine needs no remote shell, but Open MPI looks for one.
        command.args(["--mca", "plm_rsh_agent", "false"]);
        for (place, (count, line)) in groups.iter().filter(|group| group.0 > 0).enumerate() {
            command.args((place > 0).then_some(":")).args(["-n", &count.to_string()]).args(line);
        }
        command.output().expect("mpirun is installed")
    }

    fn line<'a>(arguments: &[&'a str]) -> Vec<&'a str> {
        [&[BINARY, "--cluster"], arguments].concat()
    }

    fn succeeded(output: Output) -> String {
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    fn dense(degree: u64, seed: u64) -> String {
        let term = |(i, j): (u64, u64)| format!("({})x^{i}y^{j}", ((i * 61 + j + seed).pow(3) % 1009) as i64 - 504);
        (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| (i, j))).map(term).collect::<Vec<_>>().join("+")
    }

    #[test]
    fn each_command_gives_the_result_of_one_process() {
        let folder = tempfile::tempdir().unwrap();
        let [curve, pair, film] = ["curve.txt", "pair.txt", "film.png"].map(|name| folder.path().join(name));
        fs::write(&curve, dense(36, 1)).unwrap();
        fs::write(&pair, format!("{} + 10^40 x\n{} + 10^90 y", dense(22, 2), dense(20, 3))).unwrap();
        let sweep = ["render", "y^2 = x^3 + a x + 1", "--sweep", "a=-3..1", "--frames", "9", "--size", "300x200"];
        for arguments in [
            &["analyze", "--file", text(&curve), "--json", "--digits", "30"][..],
            &["resultant", "--file", text(&pair)],
            &[&sweep[..], &["--layers", "axes,critical-points", "--caption", "a cubic", "-o", text(&film)]].concat(),
        ] {
            let result = |output| (succeeded(output), fs::read(&film).ok(), drop(fs::remove_file(&film)));
            let alone = result(run(arguments));
            for (ranks, threads) in [(1, "2"), (2, "2"), (3, "1")] {
                let shared = mpirun(&[(ranks, line(&[arguments, &["--threads", threads]].concat()))]);
                assert!(result(shared) == alone, "{} on {ranks} ranks", arguments[0]);
            }
        }
    }

    #[test]
    fn every_rank_works_and_shows_in_the_trace() {
        let folder = tempfile::tempdir().unwrap();
        let (path, curve) = (folder.path().join("trace.json"), dense(50, 4));
        succeeded(mpirun(&[(3, line(&["analyze", &curve, "--threads", "1", "--trace", text(&path)]))]));
        let trace: serde_json::Value = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
        for name in ["process_name", "modular images"] {
            let events = trace["traceEvents"].as_array().unwrap().iter().filter(|event| event["name"] == name);
            assert_eq!(events.map(|event| event["pid"].as_u64().unwrap()).collect::<BTreeSet<_>>(), [1, 2, 3].into());
        }
    }

    #[test]
    fn ranks_with_a_gpu_give_the_same_resultant() {
        let [first, second] = [5, 6].map(|seed| dense(22, seed));
        let arguments = ["resultant", &first, &second, "--backend", "gpu", "--threads", "1"];
        assert!(succeeded(mpirun(&[(2, line(&arguments))])) == succeeded(run(&arguments[..3])));
    }

    #[test]
    fn bad_input_and_a_timeout_are_reported_once() {
        for arguments in [
            &["analyze", "x^2 + sin(y)"][..],
            &["analyze", "(x + 2y + 3)^150 + (3x - y)^150 + x y = 1", "--timeout", "0.2"],
        ] {
            let output = mpirun(&[(3, line(arguments))]);
            let message = String::from_utf8_lossy(&output.stderr);
            assert_eq!((output.status.code(), message.matches("error: ").count()), (Some(2), 1), "{message}");
        }
    }

    #[test]
    fn a_failed_rank_ends_the_job_and_leaves_no_file() {
        let folder = tempfile::tempdir().unwrap();
        let (film, curve) = (folder.path().join("film.png"), dense(40, 7) + " = a");
        let render = line(&["render", &curve, "--sweep", "a=0..1", "--frames", "1000", "-o", text(&film)]);
        let without_adapter =
            [&["env", "VK_ICD_FILENAMES=none", "WGPU_BACKEND=vulkan"], &render[..], &["--backend", "gpu"]].concat();
        let killed = [&["sh", "-c", "(sleep 3; kill -9 $$) & exec \"$@\"", "sh"], &render[..]].concat();
        for (worker, cause) in [(without_adapter, "has failed: the GPU back end cannot start"), (killed, "signal 9")] {
            let output = mpirun(&[(1, render.clone()), (1, worker)]);
            let message = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).replace('\n', " ");
            assert!(!output.status.success() && message.contains("rank 1") && message.contains(cause), "{message}");
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
        }
    }
}

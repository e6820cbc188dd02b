//! Nothing is lost: not the work in the window, and not what a file holds.

use std::fs;
use std::path::{Path, PathBuf};

use eframe::egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;

use crate::driver::Driver;
use crate::support::{TACNODE, document, equations, text};

/// A folder that is Acnode's own, and also holds `a.acnode`.
struct Home {
    folder: tempfile::TempDir,
    file: PathBuf,
}

impl Home {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("a.acnode");
        fs::write(&file, document("y=1")).unwrap();
        Self { folder, file }
    }

    fn start(&self) -> Driver {
        Driver::at(self.folder.path())
    }

    /// A window in which the document has been changed to this equation.
    fn edit(&self, equation: &str) -> Driver {
        let mut app = self.start();
        app.open(text(&self.file));
        app.fill("Equation 1", equation);
        app
    }

    fn leave_unsaved(&self, text: &str) {
        fs::create_dir(self.folder.path().join("unsaved")).unwrap();
        fs::write(self.folder.path().join("unsaved/1-1.acnode"), text).unwrap();
    }

    /// Leaves a recovery file of `tests/documents`, as if it had been written for this folder.
    fn leave_sample(&self, name: &str) {
        let sample = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("documents").join(name)).unwrap();
        self.leave_unsaved(&sample.replace("/home/ada/a.acnode", text(&self.file)));
    }
}

fn save(app: &mut Driver) {
    app.press(Modifiers::COMMAND, Key::S);
}

fn save_as(app: &mut Driver, path: &Path) {
    app.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    app.fill("Path", text(path));
    app.press(Modifiers::NONE, Key::Enter);
}

#[test]
fn a_save_asks_before_it_replaces_what_another_window_wrote() {
    let home = Home::new();
    let (mut first, mut second) = (home.edit("y = 2"), home.edit("y = 3"));
    save(&mut first);
    save(&mut second);
    second.expect("has been changed by another window or program");
    second.press(Modifiers::NONE, Key::Enter);
    assert_eq!(equations(&home.file), ["y = 2"]);

    // The answer holds only for the contents that it was given about.
    save(&mut second);
    first.fill("Equation 1", "y = 4");
    save(&mut first);
    second.click("Replace");
    assert_eq!(equations(&home.file), ["y = 4"]);
    second.click("Replace");
    assert_eq!(equations(&home.file), ["y = 3"]);
}

#[test]
fn a_file_that_is_written_anew_with_the_same_contents_is_no_conflict() {
    let home = Home::new();
    let mut app = home.edit("y = 2");
    fs::remove_file(&home.file).unwrap();
    fs::write(&home.file, document("y=1")).unwrap();
    save(&mut app);
    assert_eq!(equations(&home.file), ["y = 2"]);
}

#[test]
fn save_as_asks_about_another_file_and_offers_another_name() {
    let home = Home::new();
    let mut app = home.start();
    save_as(&mut app, &home.file.with_extension(""));
    app.expect("already exists");
    app.click("Use another name…");
    app.fill("Path", text(&home.file.with_file_name("b")));
    app.click("Save");
    assert_eq!(equations(&home.file), ["y=1"]);
    assert_eq!(equations(&home.file.with_file_name("b.acnode")), [TACNODE]);
}

#[test]
fn new_waits_for_a_save_that_is_refused_and_discarded_work_stays_away() {
    let home = Home::new();
    let mut app = home.edit("y = 2");
    fs::write(&home.file, document("y = 3")).unwrap();
    app.press(Modifiers::COMMAND, Key::N);
    app.click("Save");
    app.click("Cancel");
    assert_eq!(app.value("Equation 1"), "y = 2");
    app.press(Modifiers::COMMAND, Key::N);
    app.click("Discard");
    assert!(app.harness.get_by_label("Equation 1").is_focused());
    drop(app);
    assert_eq!(home.start().value("Equation 1"), TACNODE);
}

#[cfg(unix)]
#[test]
fn a_save_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let home = Home::new();
    let [link, dangling, target] =
        ["link.acnode", "dangling.acnode", "target"].map(|name| home.file.with_file_name(name));
    fs::set_permissions(&home.file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("a.acnode", &link).unwrap();
    symlink("target", &dangling).unwrap();
    let mut app = home.start();
    app.open(text(&link));
    app.fill("Equation 1", "y = 2");
    save(&mut app);
    save_as(&mut app, &dangling);
    assert!(link.is_symlink() && dangling.is_symlink());
    assert_eq!([equations(&home.file), equations(&target)], [["y = 2"], ["y = 2"]]);
    assert_eq!(home.file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_named_and_the_work_stays() {
    let home = Home::new();
    let mut app = home.edit("y = 2");
    fs::remove_file(&home.file).unwrap();
    std::os::unix::fs::symlink("/dev/full", &home.file).unwrap();
    app.press(Modifiers::COMMAND, Key::N);
    app.click("Save");
    app.expect("a.acnode: the disk is full");
    assert_eq!(app.value("Equation 1"), "y = 2");
    drop(app);
    assert_eq!(home.start().value("Equation 1"), "y = 2");
}

#[test]
fn unsaved_work_comes_back_but_not_from_a_running_window() {
    let home = Home::new();
    let first = home.edit("y = x^7");
    assert_eq!(home.start().value("Equation 1"), TACNODE);
    drop(first);
    let second = home.start();
    second.expect("unsaved work is back");
    assert_eq!(second.value("Equation 1"), "y = x^7");
}

#[test]
fn changes_that_are_offered_can_wait_and_can_be_discarded() {
    let home = Home::new();
    let mut app = home.start();
    drop(home.edit("y = 2"));
    app.open(text(&home.file));
    app.click("Not now");
    fs::write(&home.file, document("y = 3")).unwrap();
    app.open(text(&home.file));
    app.expect("The file itself has changed since");
    app.click("Discard");
    assert_eq!(app.value("Equation 1"), "y = 3");
    assert_eq!(home.start().value("Equation 1"), TACNODE);
}

#[test]
fn work_from_version_0_1_0_with_a_relative_path_is_saved_only_where_the_user_says() {
    let home = Home::new();
    home.leave_sample("unsaved-0.1.0-relative.acnode");
    let mut app = home.start();
    assert_eq!(app.value("Equation 1"), "y=x^3");
    save(&mut app);
    app.expect("Save the document");
}

#[test]
fn work_from_version_0_1_0_asks_before_it_replaces_its_file() {
    let home = Home::new();
    home.leave_sample("unsaved-0.1.0-absolute.acnode");
    let mut app = home.start();
    save(&mut app);
    app.expect("may have changed");
    app.click("Replace");
    assert_eq!(equations(&home.file), ["y=x^3"]);
}

#[test]
fn work_with_the_sum_of_its_file_is_saved_without_a_question() {
    let home = Home::new();
    home.leave_sample("unsaved-with-sum.acnode");
    save(&mut home.start());
    assert_eq!(equations(&home.file), ["y=x^3"]);
}

#[test]
fn a_damaged_recovery_file_is_named_and_left_alone() {
    let home = Home::new();
    home.leave_unsaved("acnode = 1\n[[slides");
    home.start().expect("1-1.acnode cannot be brought back");
    assert!(home.folder.path().join("unsaved/1-1.acnode").exists());
}

#[test]
fn a_folder_that_cannot_keep_unsaved_work_is_reported() {
    let home = Home::new();
    fs::write(home.folder.path().join("unsaved"), "in the way").unwrap();
    home.edit("y = 2").until(|app| app.shows("Unsaved work will not outlast this window"));
}

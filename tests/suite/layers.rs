//! Each module uses only those before it, as `docs/architecture.md` lists them.

use std::path::Path;

/// The modules that the sources at `path` name after `crate::`, apart from their tests.
fn used(path: &Path) -> Vec<String> {
    if path.is_dir() {
        let entries = std::fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path());
        return entries
            .filter(|path| !path.with_extension("").ends_with("tests"))
            .flat_map(|path| used(&path))
            .collect();
    }
    if path.extension().is_some_and(|extension| extension != "rs") {
        return Vec::new();
    }
    let text = std::fs::read_to_string(path.with_extension("rs")).unwrap();
    let paths = text.split("#[cfg(test)]\nmod tests {").next().unwrap().split("crate::").skip(1);
    paths.map(|rest| rest.chars().take_while(char::is_ascii_lowercase).collect()).collect()
}

#[test]
fn no_module_reaches_up() {
    let orders = [
        ("compute", "work arith poly syntax roots algebraic systems matrix curve sets trace enclosure cluster"),
        (
            "app",
            "error files numbers notation mark jobs camera document geometry plot framing relatives scene export commands console window cli",
        ),
    ];
    for (package, order) in orders {
        let (source, order) = (
            Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(package).join("src"),
            Vec::from_iter(order.split(' ')),
        );
        for (place, module) in order.iter().enumerate() {
            let later = used(&source.join(module)).into_iter().find(|name| order[place + 1..].contains(&name.as_str()));
            assert_eq!(later, None, "{package}: {module}");
        }
    }
}

//! The documents stay true to the code.

use std::{fs, path::Path};

use crate::project;

fn sources(folder: &Path) -> String {
    let read = |path: &Path| {
        if path.is_dir() {
            sources(path)
        } else {
            fs::read_to_string(path).unwrap_or_default()
        }
    };
    fs::read_dir(folder)
        .unwrap()
        .map(|entry| read(&entry.unwrap().path()))
        .collect()
}

#[test]
fn every_conformance_row_names_a_test_that_exists_or_gives_a_reason() {
    let code = sources(&project("src")) + &sources(&project("tests"));
    let is_test = |name: &str| {
        code.split(&format!("fn {name}(")).next().is_some_and(|before| {
            before.len() < code.len()
                && before
                    .trim_end()
                    .lines()
                    .rev()
                    .take(2)
                    .any(|line| line.contains("#[test]"))
        })
    };
    let table = fs::read_to_string(project("docs/conformance.md")).unwrap();
    let requirements = table.split("## Requirements").nth(1).unwrap();
    let rows: Vec<&str> = requirements
        .lines()
        .filter(|line| line.starts_with("| ") && !line.starts_with("| Clause"))
        .collect();
    assert!(rows.len() > 100);
    for row in rows {
        let shown_by = row.trim_end_matches('|').rsplit('|').next().unwrap().trim();
        let tests: Vec<&str> = shown_by.split('`').skip(1).step_by(2).collect();
        assert!(
            !tests.is_empty()
                || ["Hardware: ", "Open: ", "Manual: "]
                    .iter()
                    .any(|mark| shown_by.starts_with(mark)),
            "{row}"
        );
        for test in tests {
            assert!(is_test(test), "there is no test {test}");
        }
    }
}

#[test]
fn every_link_between_the_documents_leads_somewhere() {
    let pages = fs::read_dir(project("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([project("README.md")]);
    for page in pages.filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        let text = fs::read_to_string(&page).unwrap();
        let targets = text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
            .filter(|target| !target.contains("://"));
        for target in targets {
            assert!(
                page.parent().unwrap().join(target).exists(),
                "{} links to {target}",
                page.display()
            );
        }
    }
}

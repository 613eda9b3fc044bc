use super::*;

/// Three files in two folders, of which the second has a second name, a new file, and one that goes.
fn project() -> (tempfile::TempDir, Vec<Replacement>) {
    let root = tempfile::tempdir().unwrap();
    std::fs::create_dir(root.path().join("sub")).unwrap();
    let mut files = Vec::new();
    for (name, before) in
        [("a.lp", Some("a.\n")), ("sub/b.lp", Some("a long b.\n")), ("new.json", None), ("c.lp", Some("c.\n"))]
    {
        let path = root.path().join(name);
        before.iter().for_each(|text| std::fs::write(&path, text).unwrap());
        files.push(Replacement { path, before: before.map(Vec::from), after: Some(b"after.\n".to_vec()) });
    }
    std::fs::write(root.path().join("old.lp"), "old.").unwrap();
    files.push(Replacement { path: root.path().join("old.lp"), before: Some(b"old.".to_vec()), after: None });
    std::fs::hard_link(&files[1].path, root.path().join("twin.lp")).unwrap();
    (root, files)
}

fn contents(files: &[Replacement]) -> Vec<Option<Vec<u8>>> {
    files.iter().map(|file| std::fs::read(&file.path).ok()).collect()
}

fn has_undo_folder(root: &Path) -> bool {
    root.join(".elp-undo").exists() || root.join("sub/.elp-undo").exists()
}

/// Leaves the files as a machine does that stops after this many steps.
fn stop_after(files: &[Replacement], steps: usize) {
    let (mut folders, swap) = prepare(&files.iter().collect::<Vec<_>>()).unwrap();
    folders.mark_as_hot().unwrap();
    swap.steps[..steps].iter().for_each(|step| step.forward().unwrap());
}

#[test]
fn all_files_change_and_a_second_name_sees_it() {
    let (root, files) = project();
    replace_files(&files).unwrap();
    assert_eq!(contents(&files), files.iter().map(|file| file.after.clone()).collect::<Vec<_>>());
    assert_eq!(std::fs::read(root.path().join("twin.lp")).unwrap(), b"after.\n");
    assert!(!has_undo_folder(root.path()));
}

#[test]
fn a_swap_that_stopped_anywhere_is_undone_from_any_of_its_folders() {
    for (steps, read) in (0..=5).flat_map(|steps| [(steps, 0), (steps, 1)]) {
        let (root, files) = project();
        let before = contents(&files);
        stop_after(&files, steps);
        assert_eq!(contents(&files) == before, steps == 0);
        assert!(roll_back_beside(&files[read].path).unwrap());
        assert_eq!(contents(&files), before, "{steps}");
        assert!(!has_undo_folder(root.path()));
    }
}

#[test]
fn a_file_that_was_written_over_in_part_is_put_back() {
    let (_root, files) = project();
    let before = contents(&files);
    stop_after(&files, 1);
    std::fs::write(&files[1].path, "aftong b.\n").unwrap();
    roll_back_beside(&files[0].path).unwrap();
    assert_eq!(contents(&files), before);
}

#[test]
fn an_edit_after_the_stop_is_not_lost() {
    let (_root, files) = project();
    stop_after(&files, 2);
    std::fs::write(&files[1].path, "mine.\n").unwrap();
    let mixed = contents(&files);
    assert!(roll_back_beside(&files[0].path).unwrap_err().message.contains("was edited since"));
    assert_eq!(contents(&files), mixed);
}

#[test]
fn a_step_that_fails_takes_the_others_back() {
    let (root, files) = project();
    let before = contents(&files);
    let (mut folders, swap) = prepare(&files.iter().collect::<Vec<_>>()).unwrap();
    folders.mark_as_hot().unwrap();
    std::fs::remove_file(root.path().join(".elp-undo/3.next")).unwrap();
    assert!(system::run_to_the_end(|| swap.run()).is_err());
    assert_eq!(contents(&files), before);
    assert!(!has_undo_folder(root.path()));
}

#[test]
fn a_file_that_changed_meanwhile_stops_all() {
    let (root, mut files) = project();
    files[3].after = files[3].before.clone();
    std::fs::write(&files[3].path, "edited.\n").unwrap();
    let before = contents(&files);
    assert!(replace_files(&files).unwrap_err().message.contains("c.lp has changed"));
    assert_eq!(contents(&files), before);
    assert!(!has_undo_folder(root.path()));
}

#[test]
fn a_journal_cannot_reach_a_file_that_has_no_undo_folder() {
    let (root, files) = project();
    let before = contents(&files);
    let planted = root.path().join("sub/.elp-undo");
    std::fs::create_dir(&planted).unwrap();
    for (name, text) in [("journal.json", r#"["b.lp", "../a.lp"]"#), ("hot", ""), ("1.old", "x."), ("1.new", "a.\n")] {
        std::fs::write(planted.join(name), text).unwrap();
    }
    roll_back_beside(&files[1].path).unwrap();
    assert_eq!(contents(&files), before);
}

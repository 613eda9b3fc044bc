//! Pictures of as many predicates as an application has.

use crate::support::Folder;

/// Each predicate reads three earlier ones. If the graph `is_deep`, one is the last.
fn with_predicates(count: usize, is_deep: bool) -> Folder {
    let rule = |at: usize| {
        let scattered = [7919, 104_729, 1_299_709].map(|prime| prime % at);
        let [one, other, third] = if is_deep { [at - 1, at / 2, at / 3] } else { scattered };
        format!("p{at}(X) :- p{one}(X), p{other}(X), not p{third}(X).\n")
    };
    let folder = Folder::new();
    folder.write("a.lp", format!("p0(1). p1(1). p2(1).\n{}", (3..count).map(rule).collect::<String>()));
    folder
}

/// The left, top, right and bottom of each node.
fn boxes(svg: &str) -> Vec<[f64; 4]> {
    let sides = |line: &str| {
        let numbers: Vec<f64> = line.split('"').filter_map(|value| value.parse().ok()).collect();
        [numbers[0], numbers[1], numbers[0] + numbers[2], numbers[1] + numbers[3]]
    };
    svg.lines().filter(|line| line.contains(" rx=")).map(sides).collect()
}

#[test]
fn each_predicate_has_a_box_to_itself() {
    for (count, is_deep) in [(120, false), (120, true), (300, false), (300, true)] {
        let boxes = boxes(&with_predicates(count, is_deep).ok("graph a.lp --source --by predicates --format svg"));
        assert_eq!(boxes.len(), count);
        for (at, one) in boxes.iter().enumerate() {
            let is_apart =
                |other: &[f64; 4]| (0..2).any(|axis| one[axis + 2] <= other[axis] || other[axis + 2] <= one[axis]);
            assert!(boxes[..at].iter().all(is_apart), "{one:?}");
        }
    }
}

#[test]
fn the_report_has_the_picture_and_a_larger_one_is_refused() {
    assert_eq!(boxes(&with_predicates(120, false).ok("report a.lp --source")).len(), 120);
    with_predicates(600, false)
        .run("graph a.lp --source --by predicates --format svg")
        .exits(3)
        .says(&["--format dot"]);
}

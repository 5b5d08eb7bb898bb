//! The six classifiers on plain rows of features.

use ndarray::{Array2, Axis, aview2};
use proptest::prelude::*;
use regrasp_learn::LearnError;
use regrasp_learn::classical::{Classical, Kind};

use crate::seeded;

/// Classes that overlap and differ in size, on features that differ in scale.
fn overlapping(rows: std::ops::Range<usize>) -> (Array2<f32>, Vec<usize>) {
    let class = |row: usize| [0, 1, 2, 0][row % 4];
    let value = |(at, feature): (usize, usize)| {
        let row = rows.start + at;
        let noise = ((row * row * (feature + 3) + row * (7 * feature + 5) + 11 * feature) % 101) as f32 / 25.0;
        (noise + 0.5 * (class(row) * ((feature + 1) % 3)) as f32) * (feature + 1).pow(2) as f32
    };
    (Array2::from_shape_fn((rows.len(), 5), value), rows.map(class).collect())
}

/// A tight cluster for each of `classes`, far from the others.
fn clusters(classes: &[usize], features: usize) -> Array2<f32> {
    Array2::from_shape_fn((classes.len(), features), |(row, feature)| {
        let noise = (row * (feature + 7) * 31 % 97) as f32 / 97.0;
        noise + 10.0 * (classes[row] >> (feature % 4) & 1) as f32
    })
}

fn cycling(classes: &[usize], rows: usize) -> Vec<usize> {
    classes.iter().copied().cycle().take(rows).collect()
}

fn assert_gives(kind: Kind, expected: [[f32; 3]; 4], tolerance: f32) {
    let (rows, classes) = overlapping(0..60);
    let ours = Classical::fit(kind, rows.view(), &classes, 0).expect("three classes");
    let ours = ours.probabilities(overlapping(60..64).0.view());
    assert!((&ours - &aview2(&expected)).iter().all(|gap| gap.abs() < tolerance), "{kind}: {ours}");
}

/// Each is `predict_proba` of scikit-learn 1.9, after `StandardScaler`.
#[test]
fn probabilities_are_scikit_learns() {
    // KNeighborsClassifier(10)
    assert_gives(Kind::Knn, [[0.4, 0.3, 0.3], [0.6, 0.3, 0.1], [0.3, 0.3, 0.4], [0.9, 0.1, 0.0]], 1e-6);
    // LinearDiscriminantAnalysis(solver="lsqr", covariance_estimator=ShrunkCovariance(shrinkage=0.01))
    let lda = [[0.4205, 0.4609, 0.1186], [0.776, 0.1872, 0.0368], [0.0312, 0.3753, 0.5934], [0.984, 0.0154, 0.0006]];
    assert_gives(Kind::Lda, lda, 1e-4);
    // LogisticRegression(tol=1e-8)
    let fit = [[0.2934, 0.4942, 0.2125], [0.6445, 0.2594, 0.0961], [0.0495, 0.4377, 0.5128], [0.9798, 0.0179, 0.0022]];
    assert_gives(Kind::Logistic, fit, 1e-3);
    // GaussianNB()
    let fit = [[0.4398, 0.4204, 0.1399], [0.7076, 0.2135, 0.0789], [0.0896, 0.3796, 0.5308], [0.9789, 0.0209, 0.0002]];
    assert_gives(Kind::Bayes, fit, 1e-4);
}

#[test]
fn the_support_vector_machines_margins_are_scikit_learns() {
    // SVC(decision_function_shape="ovo", tol=1e-6).decision_function, after StandardScaler
    let margins: [[f32; 3]; 4] =
        [[0.4179, 0.7607, 0.6895], [0.2623, 0.9585, 1.1761], [-0.8193, -0.4622, 0.2887], [1.0982, 1.1194, 0.8407]];
    let expected = margins.map(|[ab, ac, bc]| {
        let odds = [ab.min(ac), bc.min(-ab), (-ac).min(-bc)].map(|worst| (1.5 * worst).exp());
        odds.map(|own| own / odds.iter().sum::<f32>())
    });
    assert_gives(Kind::Svm, expected, 1e-3);
}

#[test]
fn those_that_can_bend_a_boundary_learn_a_chequerboard() {
    let board = |from: usize| {
        let rows =
            Array2::from_shape_fn((400, 2), |(row, axis)| ((from + row) as f32 * [0.7549, 0.5698][axis]).fract());
        let classes: Vec<_> = rows.outer_iter().map(|row| usize::from((row[0] > 0.4) == (row[1] > 0.4))).collect();
        (rows, classes)
    };
    let ((rows, classes), (new_rows, new_classes)) = (board(0), board(400));
    for kind in [Kind::Svm, Kind::Forest, Kind::Knn] {
        let answers = Classical::fit(kind, rows.view(), &classes, 0).unwrap().predict(new_rows.view());
        let right = answers.iter().zip(&new_classes).filter(|(answer, class)| answer == class).count();
        assert!(right > 360, "{kind}: {right} of 400");
    }
}

#[test]
fn many_classes_are_told_apart_and_one_without_rows_is_never_answered() {
    let classes = cycling(&[1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12, 13], 156);
    let rows = clusters(&classes, 8);
    let (learned, new) = rows.view().split_at(Axis(0), 144);
    for kind in Kind::ALL {
        let classifier = Classical::fit(kind, learned, &classes[..144], 0).unwrap();
        assert_eq!(classifier.predict(new), classes[144..], "{kind}");
        let probabilities = classifier.probabilities(new);
        assert_eq!((probabilities.ncols(), probabilities.select(Axis(1), &[0, 7]).sum()), (14, 0.0), "{kind}");
    }
}

#[test]
fn constant_collinear_and_missing_features_and_a_class_of_one_row_spoil_nothing() {
    let classes = [cycling(&[0, 1, 2], 60), vec![3]].concat();
    let mut rows = clusters(&classes, 8).select(Axis(1), &[0, 0, 0, 1, 1, 4, 5, 2, 3, 6]);
    rows.column_mut(7).fill(5.0);
    rows.column_mut(8).fill(f32::NAN);
    (rows[(4, 9)], rows[(5, 9)]) = (f32::INFINITY, f32::NAN);
    for kind in Kind::ALL {
        let classifier = Classical::fit(kind, rows.view(), &classes, 0).unwrap();
        assert_eq!(classifier.predict(rows.view())[..60], classes[..60], "{kind}");
    }
}

#[test]
fn more_features_than_rows_and_more_rows_than_a_kernel_matrix_holds_are_learned() {
    for (count, features, kinds) in [(24, 200, &Kind::ALL[..]), (5400, 2, &[Kind::Svm])] {
        let classes = cycling(&[0, 1], count + 10);
        let rows = clusters(&classes, features);
        let (learned, new) = rows.view().split_at(Axis(0), count);
        for &kind in kinds {
            assert_eq!(Classical::fit(kind, learned, &classes[..count], 0).unwrap().predict(new), classes[count..]);
        }
    }
}

#[test]
fn a_row_is_judged_alike_whatever_rows_come_with_it() {
    let (rows, classes) = overlapping(0..60);
    let mut new = overlapping(60..64).0;
    new.row_mut(3).fill(1e6);
    for kind in Kind::ALL {
        let classifier = Classical::fit(kind, rows.view(), &classes, 0).unwrap();
        let alone = classifier.probabilities(new.select(Axis(0), &[0]).view());
        assert_eq!(classifier.probabilities(new.view()).row(0), alone.row(0), "{kind}");
        assert!(classifier.probabilities(Array2::zeros((1, 4)).view()).iter().all(|share| share.is_nan()), "{kind}");
    }
}

#[test]
fn a_seed_fixes_a_classifier_and_it_is_read_back_the_same() {
    let (rows, classes) = overlapping(0..60);
    let fit = |kind, seed| Classical::fit(kind, rows.view(), &classes, seed).unwrap();
    for kind in Kind::ALL {
        let read: Classical = rmp_serde::from_slice(&rmp_serde::to_vec(&fit(kind, 0)).unwrap()).unwrap();
        assert!(read.is_sound() && read == fit(kind, 0), "{kind}");
    }
    assert!(fit(Kind::Forest, 0) != fit(Kind::Forest, 1));
}

#[test]
fn what_cannot_be_learned_is_refused_with_its_cause() {
    let cases: [(_, _, &[usize], _); 7] = [
        ((3, 2), 1.0, &[0, 1], "3 rows of features but 2 classes"),
        ((0, 2), 1.0, &[], "no features"),
        ((2, 0), 1.0, &[0, 1], "no features"),
        ((2, 2), f32::NAN, &[0, 1], "no feature is a finite number"),
        ((2, 2), 1.0, &[0, usize::MAX], "too high"),
        ((2, 2), 1.0, &[1, 1], "of one class"),
        ((2, 5000), 1.0, &[0, 1], "takes 4096"),
    ];
    for (shape, value, classes, cause) in cases {
        let refusal = Classical::fit(Kind::Lda, Array2::from_elem(shape, value).view(), classes, 0).unwrap_err();
        assert!(matches!(&refusal, LearnError::Unfit(text) if text.contains(cause)), "{refusal}");
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn any_numbers_give_a_sound_classifier_whose_probabilities_sum_to_one(
        rows in prop::collection::vec(prop::array::uniform3(prop_oneof![prop::num::f32::ANY, Just(1.0)]), 2..12),
        new in prop::array::uniform3(prop::num::f32::ANY),
    ) {
        for kind in Kind::ALL {
            let classifier = Classical::fit(kind, aview2(&rows), &cycling(&[0, 1, 2], rows.len()), 0).unwrap();
            let total = classifier.probabilities(aview2(&[new])).sum();
            prop_assert!(classifier.is_sound() && (total - 1.0).abs() < 1e-5, "{kind}: {total}");
        }
    }
}

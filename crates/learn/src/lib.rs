//! Synthesis, classifiers and the decision rule.

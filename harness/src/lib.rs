//! Conformance suite and differential harness for five JSON wire formats.

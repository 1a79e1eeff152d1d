//! Failures grouped by likely cause.

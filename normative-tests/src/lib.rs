//! The wirecheck fixture trees, requirement catalogues and their loader.

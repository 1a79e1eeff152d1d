//! Generators of valid and faulty documents for wirecheck, and a shrinker.

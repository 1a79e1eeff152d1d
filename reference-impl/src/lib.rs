//! Reference implementations of CEDAR, JSON Structure, Graph-JSON, UJG and FirstTry canonical JSON.

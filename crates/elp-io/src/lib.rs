//! Manifests, grounding with clingo, aspif and smodels for modular answer set programs.

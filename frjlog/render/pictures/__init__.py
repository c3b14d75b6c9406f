"""Models, proofs and inclusions of logics as diagrams, in DOT and in SVG."""

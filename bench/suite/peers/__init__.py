"""The solvers that vassign is measured against."""

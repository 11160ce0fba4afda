"""Responses, decompositions and their figures, from the paths of any VAR estimator."""

"""The five papers: their samples, their studies, their rows of the scorecard and our verdicts."""

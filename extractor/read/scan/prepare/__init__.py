"""Makes a picture into a clean sheet: dark print on white paper, upright, level and at one size."""

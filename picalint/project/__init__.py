"""Configuration, finding files, reading and writing them safely, baselines and plugins."""

# Whatever a scenario leaves out is as in the scenario section of default.yaml, which is the paper's start.
name: paper

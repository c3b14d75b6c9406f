"""Forward calculi, written in Datalog, behind the interface of `solve/calculus.py`."""

import subprocess
import clingo

subprocess.run(["fzn2lp", "--aspif", "shop.fzn", "-o", "shop.aspif"], check=True)
control = clingo.Control()
control.load("shop.aspif")
control.load("docs/examples/linear.lp")
control.ground([("base", [])])

answers = []
result = control.solve(on_model=lambda model: answers.append(str(model)))

# This is how `clingo -V0` prints the last answer and the result.
verdict = "UNKNOWN" if not result.exhausted else "OPTIMUM FOUND" if answers else "UNSATISFIABLE"
text = "".join(line + "\n" for line in answers[-1:] + [verdict])
subprocess.run(["fzn2lp", "--answers", "-", "shop.fzn"], input=text, text=True, check=True)

"""An external model whose forecast changes with any byte that it is handed. Its argument picks a way to fail."""

import hashlib
import sys
from pathlib import Path

behaviour = sys.argv[1] if len(sys.argv) > 1 else "answer"
if behaviour == "crash":
    sys.exit("the model has no answer")
if behaviour == "mumble":
    print("about three")
    sys.exit()

handed = b"".join(Path(f"{name}.csv").read_bytes() for name in ("task", "target", "predictors"))
forecast = int.from_bytes(hashlib.sha256(handed).digest()[:4], "big") / 2**32
if behaviour == "quantiles":
    print("quantile 0.9", forecast + 1)
    print("quantile 0.1", forecast - 1)
print(forecast)

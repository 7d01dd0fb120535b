"""Measures Epiglot from outside, beside its peers. Run it from the project's root; README.md explains the figures."""

import argparse
from pathlib import Path

import cases
import details
import host
import kinds
import natural
import quality
import report
import tracking
import wild

parser = argparse.ArgumentParser(prog="judge", description=__doc__)
CHECKS = "vowels speech singing hard wild natural kinds edges details target tuning files pitch epochs host rate speed"
parser.add_argument("what", nargs="+", choices=CHECKS.split())
parser.add_argument("--latency", default="studio", choices=["instant", "live", "studio", "offline"])
parser.add_argument("--engine", help="passed on to `epiglot render`")
parser.add_argument("--corpus", type=Path, default=Path("corpus"), help="a folder of recordings; see README.md")
parser.add_argument("--goal", action="store_true", help="hold the figures against the goal instead of the first bar")
parser.add_argument("--peers-only", action="store_true")
args = parser.parse_args()

analysis = ["--latency", args.latency]
options = analysis + (["--engine", args.engine] if args.engine else [])
standard = args.latency if args.engine in (None, "tipw") else "other engine"
for what in args.what:
    if what == "vowels":
        quality.vowels(options, standard, args.goal, args.peers_only)
    elif what in ("speech", "singing", "hard"):
        quality.recordings(args.corpus / what, options, standard, args.goal, args.peers_only)
    elif what == "wild":
        wild.scenes(args.corpus, options, args.latency, args.peers_only)
    elif what == "natural":
        natural.naturalness(args.corpus / "kinds/readers", options, args.latency)
    elif what == "kinds":
        kinds.conversions(args.corpus / "kinds", args.corpus, options, args.latency)
    elif what in ("details", "target"):
        getattr(details, what)(args.corpus, options)
    elif what in ("edges", "tuning", "files"):
        getattr(cases, what)(args.corpus, options)
    elif what in ("pitch", "epochs"):
        getattr(tracking, what)(args.corpus / "truth", analysis, args.goal, args.peers_only)
    elif what == "speed":
        host.speed(args.corpus, args.latency.title(), args.goal, args.peers_only)
    else:
        {"host": host.basics, "rate": host.rate}[what](args.corpus, args.latency.title())

if not args.peers_only:
    report.finish()

"""PM4Py's unencrypted alignments, timed after its import.

Usage: clear_alignments.py LOG NET STRIDE. It aligns one variant in STRIDE, evenly spread over their lengths, and scales
that time to all variants. The time of reading is added once.
"""

import json
import sys
import time

import pm4py

CASE, ACTIVITY, LIFECYCLE = "case:concept:name", "concept:name", "lifecycle:transition"
MOVE_COST = 10_000


def clocks() -> tuple[float, float]:
    return time.perf_counter(), time.process_time()


def main() -> None:
    log, net, stride = sys.argv[1], sys.argv[2], int(sys.argv[3])
    start = clocks()
    events = pm4py.read_xes(log, variant=pm4py.util.constants.DEFAULT_XES_PARSER, show_progress_bar=False)
    if LIFECYCLE in events and (completions := events[LIFECYCLE].str.lower() == "complete").any():
        events = events[completions]
    model = pm4py.read_pnml(net)
    read = clocks()

    variants = events.groupby(CASE, sort=False)[ACTIVITY].agg(tuple).drop_duplicates()
    chosen = sorted(variants.index, key=lambda case: len(variants[case]))[stride // 2 :: stride]
    sample = pm4py.convert_to_event_log(events[events[CASE].isin(chosen)])
    begun = clocks()
    aligned = pm4py.conformance_diagnostics_alignments(sample, *model, show_progress_bar=False)
    ended = clocks()

    scale = len(variants) / len(chosen)
    seconds, processor_seconds = (read[i] - start[i] + scale * (ended[i] - begun[i]) for i in range(2))
    costs = {trace.attributes[ACTIVITY]: each["cost"] // MOVE_COST for trace, each in zip(sample, aligned, strict=True)}
    print(json.dumps({"seconds": seconds, "processor_seconds": processor_seconds, "costs": costs}))


if __name__ == "__main__":
    main()

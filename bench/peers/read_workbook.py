"""Reads a workbook into a data frame with pandas, and prints how long that took, without the imports."""

import json
import sys
import time

import pandas

start, processor_start = time.perf_counter(), time.process_time()
frame = pandas.read_excel(sys.argv[1])
times = {"seconds": time.perf_counter() - start, "processor_seconds": time.process_time() - processor_start}
print(json.dumps({**times, "rows": len(frame)}))

"""The floor: decodes LAZ files with laspy and parallel lazrs, and does nothing else."""

import sys

import laspy

total = 0
for path in sys.argv[1:]:
    with laspy.open(path, laz_backend=laspy.LazBackend.LazrsParallel) as reader:
        total += sum(len(chunk) for chunk in reader.chunk_iterator(2_000_000))
print(total)

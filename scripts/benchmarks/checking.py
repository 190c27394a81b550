"""`check` beside chktex, and on ten times the input, in elapsed time."""

import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .measure import Row, Setup, duration, median_run, timed_check

LONG_FILE = Path("clp2/latex/textbook/clp_integral_notes.tex")
CHAIN_MEMBERS = 100


def corpus_rows(setup: Setup) -> Iterator[Row]:
    own = timed_check(setup, setup.corpus)
    row = Row("`check` of the corpus, cold", duration(own.wall), "chktex not installed")
    if shutil.which("chktex"):
        sources = [
            p for p in sorted(setup.corpus.rglob("*")) if p.suffix in (".tex", ".md", ".qmd")
        ]
        peer = median_run(["chktex", "-q", "-I0", "-v0", *map(str, sources)]).wall
        row.beside, row.ratio = f"chktex {duration(peer)}", f"{own.wall / peer:.2f} of its time"
        row.target, row.met = "at most 3", own.wall <= 3 * peer
    yield row
    peak = own.peak_megabytes
    yield Row("Its peak memory", f"{peak:.0f} MB", target="under 200 MB", met=peak < 200)


def scaling_rows(setup: Setup) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for copy in range(10):
            shutil.copytree(setup.corpus, folder / "ten" / str(copy), copy_function=shutil.copyfile)
        yield tenfold(setup, "Ten times the corpus", folder / "ten" / "0", folder / "ten")

        # Replaced in place, so that it is still the file that its root includes.
        long_file = folder / "ten" / "1" / LONG_FILE
        head, begin, rest = long_file.read_bytes().rpartition(rb"\begin{document}")
        body, end, tail = rest.partition(rb"\end{document}")
        long_file.write_bytes(head + begin + body * 10 + end + tail)
        yield tenfold(
            setup, "A file ten times as long", folder / "ten" / "0" / LONG_FILE, long_file
        )

        for members in (CHAIN_MEMBERS, 10 * CHAIN_MEMBERS):
            (folder / f"{members}.tex").write_text(chain(members))
        short, long = (folder / f"{factor * CHAIN_MEMBERS}.tex" for factor in (1, 10))
        if f"{10 * CHAIN_MEMBERS} verified" not in timed_check(setup, long, 1).output:
            raise RuntimeError("the long chain is not verified, so its time would say nothing")
        yield tenfold(setup, f"A chain of {10 * CHAIN_MEMBERS} steps", short, long)


def tenfold(setup: Setup, work: str, usual: Path, larger: Path) -> Row:
    small, large = (timed_check(setup, path, 3).wall for path in (usual, larger))
    beside, ratio = f"a tenth of it {duration(small)}", large / small
    return Row(work, duration(large), beside, f"{ratio:.1f} times", "at most 12", ratio <= 12)


def chain(steps: int) -> str:
    """A true chain whose members all differ, so that no cache can answer for them."""
    rows = [rf"&= \frac{{{n}x^2}}{{{2 * n}}} + \arctan x + C \\" for n in range(1, steps + 1)]
    start = r"\int \left(x + \frac{1}{1+x^2}\right) dx"
    return "\n".join([r"\begin{align*}", start, *rows, r"\end{align*}", ""])

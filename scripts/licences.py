"""Checks that everything inside the programs may be redistributed, and prints its licences and notices."""

import json
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from license_expression import Licensing

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = ["-p", "regrasp", "-p", "regrasp-desktop"]
# None of these asks anything of Regrasp's own licence. MPL asks that the source of the covered files be on offer.
ALLOWED = {
    *("0BSD", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "BSL-1.0", "CC0-1.0", "ISC", "MIT", "MIT-0", "MPL-2.0"),
    *("OFL-1.1", "Unicode-3.0", "Unlicense", "Zlib", "Apache-2.0 WITH LLVM-exception"),
}
LICENCE_FILES = ("licen", "copying", "copyright", "notice", "unlicense")


@dataclass(frozen=True)
class Package:
    name: str
    licence: str
    folder: Path


def cargo(*arguments: str) -> str:
    return subprocess.run(
        ["cargo", *arguments, "--locked"], cwd=ROOT, check=True, stdout=subprocess.PIPE
    ).stdout.decode()


def crates() -> Iterator[Package]:
    """Those that are linked on any platform."""
    tree = cargo("tree", *PROGRAMS, "--target=all", "--edges=normal,no-proc-macro", "--prefix=none")
    linked = {" ".join(line.split()[:2]) for line in tree.splitlines()}
    for crate in json.loads(cargo("metadata", "--format-version=1"))["packages"]:
        name = f"{crate['name']} v{crate['version']}"
        if name in linked and crate["source"]:
            # Older crates write a choice with a slash.
            yield Package(name, (crate["license"] or "none").replace("/", " OR "), Path(crate["manifest_path"]).parent)


def npm_packages() -> Iterator[Package]:
    for path, package in json.loads((ROOT / "package-lock.json").read_text())["packages"].items():
        if path and not package.get("dev") and not package.get("devOptional"):
            name = f"{path.rpartition('node_modules/')[2]} {package['version']} (npm)"
            yield Package(name, package.get("license", "none"), ROOT / path)


def is_allowed(licence: str) -> bool:
    licensing = Licensing()
    choices = licensing.dnf(licensing.parse(licence))
    options = choices.args if isinstance(choices, licensing.OR) else [choices]
    return any({str(symbol) for symbol in option.symbols} <= ALLOWED for option in options)


def main() -> None:
    packages = sorted([*crates(), *npm_packages()], key=lambda package: package.name)
    if refused := [f"{package.name} ({package.licence})" for package in packages if not is_allowed(package.licence)]:
        sys.exit(f"error: Read the licences of {', '.join(refused)}. Drop each package, or add its licence to ALLOWED.")

    print((ROOT / "NOTICE").read_text())
    print("The programs contain these packages, unchanged. The source of each is in its registry under this name.\n")
    holders: dict[str, list[str]] = defaultdict(list)
    for package in packages:
        print(f"{package.name}: {package.licence}")
        for file in sorted(package.folder.rglob("*")):
            if file.is_file() and file.name.lower().startswith(LICENCE_FILES) and file.suffix not in (".rs", ".js"):
                holders[file.read_text(errors="replace").strip()].append(package.name)
    for text, names in holders.items():
        print(f"\n{'=' * 80}\n{', '.join(names)}\n\n{text}")


if __name__ == "__main__":
    main()

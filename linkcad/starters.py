"""The starter design files. A wheel carries them inside the package; a checkout has them beside it."""

from pathlib import Path


def template_paths() -> dict[str, Path]:
    package = Path(__file__).parent
    folder = package / "templates" if (package / "templates").is_dir() else package.parent / "templates"
    return {path.stem: path for path in sorted(folder.glob("*.toml"), key=lambda path: path.stem)}

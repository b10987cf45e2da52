"""`python -m scripts.schemas` writes the schemas again."""

from scripts.schemas.documents import FOLDER, rendered

for name, text in rendered().items():
    (FOLDER / name).write_text(text, encoding="utf-8", newline="\n")
    print(FOLDER / name)

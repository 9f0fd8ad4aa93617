"""Word stores the Symbol font's characters at U+F000 plus their code in that font."""

SYMBOL_BASE = 0xF000
SYMBOL_FONT = {SYMBOL_BASE + code: chr(code) for code in b" !%()+,./0123456789:;<=>[]"} | {
    SYMBOL_BASE + code: sign
    for code, sign in zip(b"\x2a\x2d\x44\x53\x6d\xa3\xb0\xb1\xb3\xb4\xb7\xb8\xd7\xe5", "*–ΔΣµ≤°±≥×•÷·∑", strict=True)
}

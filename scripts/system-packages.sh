#!/bin/sh
# Installs the system packages that the tests use, where it may. In CI a missing one is a failure.
set -eu

missing() {
    command -v tesseract >/dev/null || echo tesseract-ocr
    tesseract --list-langs 2>/dev/null | grep -qx pol || echo tesseract-ocr-pol
    command -v pdftotext >/dev/null || echo poppler-utils
    command -v soffice >/dev/null || echo libreoffice-writer
    command -v chromium >/dev/null || echo chromium
    [ -n "$(find /usr/share/fonts -name DejaVuSerif-Bold.ttf 2>/dev/null)" ] || echo fonts-dejavu-core
}

packages=$(missing | xargs)
[ -n "$packages" ] || exit 0

if command -v apt-get >/dev/null; then
    if [ "$(id -u)" = 0 ]; then as_root=env; elif sudo -n true 2>/dev/null; then as_root="sudo env"; else as_root=; fi
    if [ -n "$as_root" ]; then
        echo "Installing $packages"
        # shellcheck disable=SC2086
        { $as_root apt-get update -qq &&
            $as_root DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages >/dev/null; } || true
    fi
fi

packages=$(missing | xargs)
[ -n "$packages" ] || exit 0
echo "Not installed: $packages. On Debian: sudo apt-get install $packages" >&2
[ -z "${CI:-}" ] || exit 1
echo "The tests that need them are skipped, and pytest lists each one." >&2

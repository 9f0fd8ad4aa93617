#!/bin/sh
# Installs Taryfa outside the checkout, then extracts a scan, bills it and serves the review page.
# Usage: check-wheel.sh PYTHON [REQUIREMENT]. Without a requirement, it builds a wheel and installs that.
set -eu

root=$(pwd)
work=$(mktemp -d)
server=
trap '[ -z "$server" ] || kill "$server"; rm -rf "$work"' EXIT

if [ $# -gt 1 ]; then
    requirement=$2
else
    "$1" -m build --wheel --outdir "$work/dist" . >"$work/build.log" 2>&1 || { cat "$work/build.log"; exit 1; }
    requirement=$(ls "$work"/dist/*.whl)
fi
"$1" -m venv "$work/venv"
cd "$work"
export TARYFA_CACHE="$work/cache"
unset PYTHONPATH
venv/bin/python -m pip install --quiet --disable-pip-version-check "$requirement"

venv/bin/taryfa extract "$root/corpus/scans/seller.office.pdf" --out results
venv/bin/taryfa bill results/*.json --group W-3.6 --from 2019-01-01 --to 2019-02-28 --kwh 4200 --json >bill.json
port=$(venv/bin/python -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])')
venv/bin/taryfa review results --port "$port" --no-browser >review.log 2>&1 &
server=$!

venv/bin/python - "$port" <<'PYTHON'
import importlib.metadata, json, re, sys, time, urllib.request

# 4200 kWh at 9,208 gr, and two months at 10,72 zł.
assert json.load(open("bill.json", encoding="utf-8"))["net"] == "408.18"
shipped = [str(file) for file in importlib.metadata.files("taryfa")]
assert "extractor/py.typed" in shipped and any(name.endswith("LICENSE") for name in shipped)

fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
site = f"http://127.0.0.1:{sys.argv[1]}"
for attempt in range(100):
    try:
        page = fetch(site).read().decode()
        break
    except OSError:
        time.sleep(0.2)
else:
    sys.exit(open("review.log", encoding="utf-8").read())
assert "Gazownia Nadnotecka" in page
assert fetch(site + re.search(r'href="(/static/[^"]+)"', page)[1]).read()
PYTHON
echo "The installed package extracts, bills and serves the review page."

#!/usr/bin/env bash
# Installs the package into empty folders, from a tarball and from a git URL, and runs what was installed.
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

mkdir "$scratch/code"
echo 'struct S { static int n; }; int main() { return S::n; }' >"$scratch/code/main.cpp"
tarball=$(cd "$project" && npm pack --silent --pack-destination "$scratch")

for source in "$scratch/$tarball" "git+file://$project"; do
  cd "$(mktemp -d "$scratch/install.XXXXXX")"
  npm install --prefix . --no-audit --no-fund "$source"
  status=0
  # Markdown needs the rule pages as well as the parser.
  node_modules/.bin/staticwise check "$scratch/code" --no-cache --format markdown >report.md || status=$?
  ((status == 1))
  grep --quiet undefined-static-member report.md

  # The App's API address is a closed port of loopback: the server must come up and answer all the same.
  port=$((20000 + RANDOM % 10000))
  APP_ID=1 WEBHOOK_SECRET=secret PRIVATE_KEY=$(openssl genrsa 2048 2>/dev/null) HOST=127.0.0.1 PORT=$port \
    GHE_HOST=127.0.0.1:1 GHE_PROTOCOL=http node_modules/.bin/staticwise serve >serve.log &
  server=$!
  trap 'kill "$server" 2>/dev/null || true; rm -rf "$scratch"' EXIT
  curl --silent --fail --retry 30 --retry-delay 1 --retry-connrefused "http://127.0.0.1:$port/ping" >/dev/null
  kill "$server"
  wait "$server"
  echo "Installed and ran $source"
done

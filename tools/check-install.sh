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
  echo "Installed and ran $source"
done

# Tests every push and pull request, and publishes dist/ of the main branch on GitHub Pages.
# In the repository's settings, under Pages, choose "GitHub Actions" as the source.
name: Test and publish

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    # Fixed, since the tests install WebKit by its package's name.
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      # The lowest version that Cargo.toml allows. A newer clippy could stop a release with new lints.
      - run: rustup toolchain install 1.95.0 --profile minimal && rustup default 1.95.0
      - uses: actions/cache@v5
        with:
          path: |
            ~/.cache/wasm-tools
            ~/.cargo/registry
          key: tools-${{ hashFiles('Cargo.lock', 'crates/xtask/src/setup/*.rs') }}
          restore-keys: tools-
      # This leaves the release build that it tested in dist/.
      - run: bash .ci/run
      - uses: actions/upload-pages-artifact@v5
        with:
          path: dist

  publish:
    if: github.ref == 'refs/heads/main'
    needs: test
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5

name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    # .ci/run installs Debian's browsers, which Ubuntu has only as snaps. This image is Debian with Go, git and make.
    container:
      image: golang:1.26-bookworm
      options: --init
      env:
        # Some versions of Firefox refuse to start as root in a home that another user owns.
        HOME: /root
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      # The checkout belongs to the runner's user, and the container runs as root.
      - run: git config --global --add safe.directory '*'
      - run: .ci/run

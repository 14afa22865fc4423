name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  embedded:
    name: All checks, Node ${{ matrix.node }}
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        node: [20, 22]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: .ci/run

  arangodb:
    name: Tests on ArangoDB ${{ matrix.arangodb }}
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        arangodb: ["3.11", "3.12"]
    services:
      arangodb:
        image: arangodb:${{ matrix.arangodb }}
        env:
          ARANGO_ROOT_PASSWORD: only-for-this-job
        ports:
          - 127.0.0.1:8529:8529
        options: >-
          --health-cmd "wget -q -O /dev/null http://127.0.0.1:8529/_admin/server/availability"
          --health-interval 3s
          --health-timeout 3s
          --health-retries 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      - run: npm ci
      - run: npm test
        env:
          ARANGO_URL: http://127.0.0.1:8529
          ARANGO_USER: root
          ARANGO_PASSWORD: only-for-this-job

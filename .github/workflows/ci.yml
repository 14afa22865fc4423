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
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        arangodb: ["3.11", "3.12"]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      # A service container takes no arguments, and 3.11 has extended names only when asked.
      - name: Start ArangoDB
        run: >-
          docker run --detach --publish 127.0.0.1:8529:8529 --env ARANGO_ROOT_PASSWORD=only-for-this-job
          arangodb:${{ matrix.arangodb }} --database.extended-names=true --query.require-with=true
      - run: npm ci
      - name: Wait for ArangoDB
        run: curl --fail --silent --show-error --retry 40 --retry-delay 3 --retry-all-errors http://127.0.0.1:8529/_admin/server/availability
      - run: npm test
        env:
          ARANGO_URL: http://127.0.0.1:8529
          ARANGO_USER: root
          ARANGO_PASSWORD: only-for-this-job

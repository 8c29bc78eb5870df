name: CI

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - id: jdk25
        uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 25
      - id: jdk21
        uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 21
      # The last JDK that is set up is the default one.
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
          cache: maven
      - run: .ci/run
        env:
          JAVA21_HOME: ${{ steps.jdk21.outputs.path }}
          JAVA25_HOME: ${{ steps.jdk25.outputs.path }}

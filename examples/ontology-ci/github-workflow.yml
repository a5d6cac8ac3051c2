# Copy this to .github/workflows/ontology.yml, and set the repository variable REASON_GIT_URL.
name: ontology
on: [push, pull_request]
permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - name: Install reason
        env:
          REASON_GIT_URL: ${{ vars.REASON_GIT_URL }}
        run: cargo install --locked --git "$REASON_GIT_URL" rdfs-reason
      - name: Run the checks
        run: |
          reason test -r owl-rl ontology.ttl --cases checks --report text --report github --report markdown="$GITHUB_STEP_SUMMARY"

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
        with:
          # The first parent of a pull request's merge commit is its base.
          fetch-depth: 2
      - name: Install reason
        env:
          REASON_GIT_URL: ${{ vars.REASON_GIT_URL }}
        run: cargo install --locked --git "$REASON_GIT_URL" rdfs-reason
      - name: Run the checks
        run: |
          reason test -r owl-rl ontology.ttl --cases checks --report text --report github --report markdown="$GITHUB_STEP_SUMMARY"
      - name: Show on the edited lines what was lost
        if: failure() && github.event_name == 'pull_request'
        run: |
          git show HEAD^:./ontology.ttl > old.ttl
          reason diff -r owl-rl --lost --why old.ttl ontology.ttl --report github

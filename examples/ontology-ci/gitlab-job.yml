# Add this to .gitlab-ci.yml, and set the CI variable REASON_GIT_URL.
ontology:
  image: rust:1
  before_script:
    - cargo install --locked --git "$REASON_GIT_URL" rdfs-reason
  script:
    - reason test -r owl-rl ontology.ttl --cases checks --report junit=report.xml
  artifacts:
    when: always
    reports:
      junit: report.xml

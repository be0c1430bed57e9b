# A GitLab job that shares a campaign among four racks. It has NOT been run on GitLab.
# The runner needs plcbench, GNU parallel, and an ssh key that each rack accepts for a user in the
# group plcbench.
racks:
  tags: [plcbench]
  resource_group: racks
  timeout: 10h
  script:
    - >-
      plcbench-racks -r rack-1 -r rack-2 -r rack-3 -r rack-4 -o "results/$CI_JOB_ID"
      nightly.yaml --tag "commit=$CI_COMMIT_SHORT_SHA"
  artifacts:
    when: always
    paths: ["results/$CI_JOB_ID"]
    reports:
      junit: results/$CI_JOB_ID/junit.xml

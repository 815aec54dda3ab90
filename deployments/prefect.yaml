# The same deployments as `landmrv serve`, for a work pool. Its workers need landmrv installed and the projects mounted.
#
#   export LANDMRV_PROJECTS=/srv/projects
#   prefect work-pool create landmrv --type process
#   prefect deploy --all --prefect-file deployments/prefect.yaml
#   prefect worker start --pool landmrv

name: landmrv

# The flows come from the installed package, so there is no code to fetch.
pull:
  - prefect.deployments.steps.set_working_directory:
      directory: "{{ $LANDMRV_PROJECTS }}"

definitions:
  pool: &pool
    name: landmrv
    job_variables:
      env:
        DO_NOT_TRACK: "1"
        PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY: "false"
  portfolio: &portfolio
    folders: ["{{ $LANDMRV_PROJECTS }}"]

deployments:
  - name: portfolio
    entrypoint: landmrv.deployments.portfolio.run_due
    tags: [landmrv]
    parameters: *portfolio
    concurrency_limit: 1
    schedules:
      - cron: "0 6 * * *"
        timezone: UTC
    work_pool: *pool

  - name: portfolio
    entrypoint: landmrv.deployments.portfolio.backfill
    tags: [landmrv]
    parameters: *portfolio
    work_pool: *pool

  - name: portfolio
    entrypoint: landmrv.flows.monitoring.monitor_period
    tags: [landmrv]
    work_pool: *pool

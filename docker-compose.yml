# `docker compose up` runs the paper's scenario, logs its table and stays up. See docs/deployment.md.

x-plugins: &plugins ${ECSI_PLUGIN_DIR:-./examples/plugins}:/plugins:ro

x-service: &service
  image: ecsi-emulator
  pull_policy: never
  user: ${ECSI_UID:-1000}:1000
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: [no-new-privileges]
  depends_on:
    setup:
      condition: service_completed_successfully

# Nodes wait for the token file and retry until the medium answers, so nothing waits for a health check.
# They depend on it so as to stop first: a pending lookup of its vanished name would hold up their exit.
x-node: &node
  <<: *service
  depends_on: [medium]
  restart: on-failure:5
  volumes:
    - token:/token:ro
    - *plugins

x-plugin-environment: &plugin-environment
  ECSI_PLUGINS: ${ECSI_PLUGINS:-}
  ECSI_PLUGIN_TIMEOUT: ${ECSI_PLUGIN_TIMEOUT:-}

x-environment: &environment
  <<: *plugin-environment
  ECSI_LOG_FORMAT: text
  ECSI_TOKEN: ${ECSI_TOKEN:-}
  ECSI_TOKEN_FILE: /token/token

services:
  # Builds the image, and shares the output folders between the containers' user and the owner of ./scenarios: you.
  # Docker creates a missing ./out as root, so this takes root. No other container has it, and this one ends at once.
  setup:
    image: ecsi-emulator
    # Every start builds, which the cache makes quick, so the image follows the sources.
    pull_policy: build
    build:
      context: .
      args:
        NODE_IMAGE: ${NODE_IMAGE:-node:22-slim}
        APT_PACKAGES: ${APT_PACKAGES:-}
    user: root
    read_only: true
    network_mode: none
    entrypoint:
      - sh
      - -ec
      - |
        chown -R ${ECSI_UID:-1000} /token
        mkdir -p /out/runs /out/sweeps
        # Some mounts, such as those of a Windows drive, have no owners and need none.
        chown --from=root --reference=/scenarios /out || true
        chown ${ECSI_UID:-1000}:$$(stat -c %g /scenarios) /out/runs /out/sweeps || true
        chmod 2775 /out/runs /out/sweeps || true
    volumes:
      - ./scenarios:/scenarios:ro
      - ./out:/out
      - token:/token

  # A mistyped scenario ends `up` here, with the reason.
  validate:
    <<: *service
    command: [validate, "/scenarios/${ECSI_SCENARIO:-paper.yaml}"]
    environment: *plugin-environment
    network_mode: none
    volumes:
      - ./scenarios:/scenarios:ro
      - *plugins

  medium:
    <<: *service
    depends_on:
      validate:
        condition: service_completed_successfully
    restart: on-failure:5
    command: [medium, "/scenarios/${ECSI_SCENARIO:-paper.yaml}"]
    environment:
      <<: *environment
      ECSI_HOST: 0.0.0.0
      ECSI_PORT: 8080
      ECSI_DATA_DIR: /scenarios
      ECSI_OUT: /out/runs
      ECSI_STORE_LIMIT: ${ECSI_STORE_LIMIT:-}
      # With more nodes than the scenario has, as after --scale ue=16, it runs once more with all of them.
      ECSI_GROW: "true"
    ports:
      - "127.0.0.1:8080:8080"
    volumes:
      - ./scenarios:/scenarios:ro
      - ./out:/out
      - token:/token
      - *plugins
    networks:
      # Docker publishes no port from an internal network.
      dashboard:
      air:
        aliases: [medium-air]
      backhaul:
        aliases: [medium-backhaul]
    healthcheck:
      # Without spaces, at which Podman would split the script.
      test: [CMD, node, -e, "fetch('http://127.0.0.1:8080/healthz').then(reply=>process.exit(reply.ok?0:1))"]
      interval: 10s
      timeout: 5s
      start_period: 30s

  central-unit:
    <<: *node
    command: [central-unit]
    environment:
      <<: *environment
      ECSI_MEDIUM: ws://medium-backhaul:8080
    networks: [backhaul]

  bs:
    <<: *node
    command: [bs]
    environment:
      <<: *environment
      ECSI_MEDIUM: ws://medium-air:8080
      ECSI_BACKHAUL: ws://medium-backhaul:8080
    networks: [air, backhaul]
    deploy:
      replicas: 4

  ue:
    <<: *node
    command: [ue]
    environment:
      <<: *environment
      ECSI_MEDIUM: ws://medium-air:8080
    networks: [air]
    deploy:
      replicas: 8

  redis:
    image: ${REDIS_IMAGE:-redis:7-alpine}
    profiles: [queue, sweep]
    command: [redis-server, --save, "", --protected-mode, "no"]
    networks: [queue]

  worker:
    <<: *service
    profiles: [queue, sweep]
    restart: on-failure:5
    command: [worker]
    environment:
      <<: *plugin-environment
      ECSI_QUEUE: redis://redis:6379
      ECSI_WORKERS: ${ECSI_WORKERS:-1}
    depends_on: &queue
      setup:
        condition: service_completed_successfully
      redis:
        condition: service_started
    volumes:
      - *plugins
    networks: [queue]
    deploy:
      replicas: 2

  # docker compose --profile queue run --rm sweep --vary scheme=ecsi-sc,ecsi-ic --out /out/sweeps/schemes
  sweep:
    <<: *service
    profiles: [sweep]
    entrypoint: [ecsi, sweep]
    working_dir: /scenarios
    # Not on the workers, which `run` would scale back to their replicas.
    depends_on: *queue
    environment:
      <<: *plugin-environment
      ECSI_QUEUE: redis://redis:6379
    volumes:
      - ./scenarios:/scenarios:ro
      - ./out:/out
      - *plugins
    networks: [queue]

networks:
  dashboard:
  air:
    internal: true
  backhaul:
    internal: true
  queue:
    internal: true

volumes:
  token:

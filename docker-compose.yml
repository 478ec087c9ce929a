# PostgreSQL, RabbitMQ, two workers and the web pages. docs/operations.md says how to begin.
# The passwords come from .env and have no defaults. Only the pages are published, on loopback, and they ask for a token.
x-archive: &archive
  build: { context: ., dockerfile: deploy/Dockerfile }
  environment:
    ARCHIVE_DATABASE: postgres://archive:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres/archive
    ARCHIVE_BROKER: amqp://archive:${RABBITMQ_PASSWORD:?Set RABBITMQ_PASSWORD in .env}@rabbitmq
  # The home holds the key that signs checkpoints, which must outlive any one container.
  volumes: [home:/home/app]
  depends_on:
    postgres: { condition: service_healthy }
    rabbitmq: { condition: service_healthy }
  restart: unless-stopped
  stop_grace_period: 45s

services:
  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: archive
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes: [ledger:/var/lib/postgresql/data]
    healthcheck: { test: [CMD, pg_isready, -h, 127.0.0.1, -U, archive], interval: 5s, retries: 20 }
    restart: unless-stopped

  # No volume: the work owed is derived from the ledger, so the queues hold nothing that can be lost.
  rabbitmq:
    image: rabbitmq:4
    environment:
      RABBITMQ_DEFAULT_USER: archive
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:?Set RABBITMQ_PASSWORD in .env}
    healthcheck: { test: [CMD, gosu, rabbitmq, rabbitmq-diagnostics, -q, check_port_connectivity], interval: 10s, retries: 20 }
    restart: unless-stopped

  worker:
    <<: *archive
    command: [worker, --health-file, /tmp/healthy]
    healthcheck: { test: [CMD-SHELL, 'find /tmp/healthy -mmin -1 | grep -q .'], interval: 30s, start_period: 30s }
    deploy: { replicas: 2 }

  web:
    <<: *archive
    command: [serve, --urls, 'http://0.0.0.0:8080']
    ports: ['127.0.0.1:8080:8080']

volumes:
  ledger:
  home:

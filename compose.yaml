# One server, two workers and Redis. The App's credentials come from .env.
x-staticwise: &staticwise
  build: .
  env_file: .env
  environment:
    HOST: 0.0.0.0
    PORT: 3000
    REDIS_URL: redis://redis:6379
    STATICWISE_DATA_DIR: /data
  init: true
  restart: unless-stopped
  # Longer than STATICWISE_DRAIN_SECONDS.
  stop_grace_period: 35s
  depends_on:
    redis:
      condition: service_healthy

services:
  serve:
    <<: *staticwise
    command: serve
    # Put a proxy that ends TLS in front of this.
    ports:
      - 127.0.0.1:3000:3000

  # Each replica gets a volume of its own for /data, from the image.
  worker:
    <<: *staticwise
    command: worker
    deploy:
      replicas: 2

  redis:
    image: redis:7-alpine
    command: redis-server --appendonly yes --appendfsync always --maxmemory-policy noeviction
    restart: unless-stopped
    volumes:
      - redis:/data
    healthcheck:
      test: redis-cli ping | grep PONG
      interval: 5s

volumes:
  redis:

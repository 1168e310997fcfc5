services:
  tollgate:
    build: .
    init: true
    restart: unless-stopped
    # Requests, and then jobs, get 20 seconds each to finish.
    stop_grace_period: 45s
    env_file: .env
    environment:
      DATABASE_URL: postgres://tollgate:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres/tollgate
      CATALOG_PATH: /app/catalog.yaml
      HOST: 0.0.0.0
      PORT: "3000"
    # On loopback, for a proxy that ends TLS.
    ports:
      - 127.0.0.1:${PORT:-3000}:3000
    volumes:
      - ./catalog.yaml:/app/catalog.yaml:ro
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: tollgate
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=tollgate]
      interval: 2s
      retries: 30

volumes:
  postgres:

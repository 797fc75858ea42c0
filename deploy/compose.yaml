# The whole system on one machine: docker compose -f deploy/compose.yaml up --build
# gRPC is then at localhost:9000, the map and the HTTP API at http://localhost:8080, and Grafana at
# http://localhost:3000. The map asks for a token, which is local-write-token.
#
# All ports are on loopback. Before you change that, set SCOPECAST_READ_TOKEN and
# SCOPECAST_WRITE_TOKEN in the environment; you can change those at any time.
#
# The database has no published port. It takes POSTGRES_PASSWORD only when its volume is made, so to
# change the password later, change it in the database before you set the variable:
#   docker compose -f deploy/compose.yaml exec postgres psql -U scopecast -c '\password'

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: scopecast
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-local-password}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=scopecast]
      interval: 2s
      retries: 60

  data-1:
    build: {context: .., dockerfile: deploy/Dockerfile, target: data-server}
    restart: unless-stopped
    command: [java, -jar, /opt/scopecast/services/data-server/quarkus-run.jar]
    environment:
      SCOPECAST_HOST: 0.0.0.0
      SCOPECAST_DATA_URL: jdbc:postgresql://postgres:5432/scopecast
      SCOPECAST_DATA_USER: scopecast
      SCOPECAST_DATA_PASSWORD: ${POSTGRES_PASSWORD:-local-password}
      SCOPECAST_AUTH_READ_TOKENS: ${SCOPECAST_READ_TOKEN:-local-read-token}
      SCOPECAST_AUTH_WRITE_TOKENS: ${SCOPECAST_WRITE_TOKEN:-local-write-token}
    depends_on:
      postgres: {condition: service_healthy}
    healthcheck:
      test: [CMD, bash, -c, 'exec 3<>/dev/tcp/127.0.0.1/8081 && printf "GET /q/health/ready HTTP/1.0\r\n\r\n" >&3 && grep -q " 200 " <&3']
      interval: 2s
      retries: 60

  data-2:
    build: {context: .., dockerfile: deploy/Dockerfile, target: data-server}
    restart: unless-stopped
    command: [java, -jar, /opt/scopecast/services/data-server/quarkus-run.jar]
    environment:
      SCOPECAST_HOST: 0.0.0.0
      SCOPECAST_DATA_URL: jdbc:postgresql://postgres:5432/scopecast
      SCOPECAST_DATA_USER: scopecast
      SCOPECAST_DATA_PASSWORD: ${POSTGRES_PASSWORD:-local-password}
      SCOPECAST_AUTH_READ_TOKENS: ${SCOPECAST_READ_TOKEN:-local-read-token}
      SCOPECAST_AUTH_WRITE_TOKENS: ${SCOPECAST_WRITE_TOKEN:-local-write-token}
    depends_on:
      postgres: {condition: service_healthy}
    healthcheck:
      test: [CMD, bash, -c, 'exec 3<>/dev/tcp/127.0.0.1/8081 && printf "GET /q/health/ready HTTP/1.0\r\n\r\n" >&3 && grep -q " 200 " <&3']
      interval: 2s
      retries: 60

  cell-1:
    build: {context: .., dockerfile: deploy/Dockerfile, target: cell-service}
    restart: unless-stopped
    command: [java, -jar, /opt/scopecast/services/cell-service/quarkus-run.jar]
    environment:
      SCOPECAST_HOST: 0.0.0.0
      SCOPECAST_CELL_DATA_SERVER: data-1:9001,data-2:9001
      SCOPECAST_CELL_DATA_SERVER_TOKEN: ${SCOPECAST_READ_TOKEN:-local-read-token}
      SCOPECAST_AUTH_READ_TOKENS: ${SCOPECAST_READ_TOKEN:-local-read-token}
      SCOPECAST_AUTH_WRITE_TOKENS: ${SCOPECAST_WRITE_TOKEN:-local-write-token}
    depends_on:
      data-1: {condition: service_healthy}
      data-2: {condition: service_healthy}
    healthcheck:
      test: [CMD, bash, -c, 'exec 3<>/dev/tcp/127.0.0.1/8080 && printf "GET /q/health/ready HTTP/1.0\r\n\r\n" >&3 && grep -q " 200 " <&3']
      interval: 2s
      retries: 60

  cell-2:
    build: {context: .., dockerfile: deploy/Dockerfile, target: cell-service}
    restart: unless-stopped
    command: [java, -jar, /opt/scopecast/services/cell-service/quarkus-run.jar]
    environment:
      SCOPECAST_HOST: 0.0.0.0
      SCOPECAST_CELL_DATA_SERVER: data-2:9001,data-1:9001
      SCOPECAST_CELL_DATA_SERVER_TOKEN: ${SCOPECAST_READ_TOKEN:-local-read-token}
      SCOPECAST_AUTH_READ_TOKENS: ${SCOPECAST_READ_TOKEN:-local-read-token}
      SCOPECAST_AUTH_WRITE_TOKENS: ${SCOPECAST_WRITE_TOKEN:-local-write-token}
    depends_on:
      data-1: {condition: service_healthy}
      data-2: {condition: service_healthy}
    healthcheck:
      test: [CMD, bash, -c, 'exec 3<>/dev/tcp/127.0.0.1/8080 && printf "GET /q/health/ready HTTP/1.0\r\n\r\n" >&3 && grep -q " 200 " <&3']
      interval: 2s
      retries: 60

  # Only the standalone server has the map. Here it is a third replica of the data.
  map:
    build: {context: .., dockerfile: deploy/Dockerfile, target: standalone}
    restart: unless-stopped
    command: [java, -jar, /opt/scopecast/services/standalone/quarkus-run.jar]
    environment:
      SCOPECAST_HOST: 0.0.0.0
      SCOPECAST_DATA_URL: jdbc:postgresql://postgres:5432/scopecast
      SCOPECAST_DATA_USER: scopecast
      SCOPECAST_DATA_PASSWORD: ${POSTGRES_PASSWORD:-local-password}
      SCOPECAST_AUTH_READ_TOKENS: ${SCOPECAST_READ_TOKEN:-local-read-token}
      SCOPECAST_AUTH_WRITE_TOKENS: ${SCOPECAST_WRITE_TOKEN:-local-write-token}
    depends_on:
      postgres: {condition: service_healthy}
    healthcheck:
      test: [CMD, bash, -c, 'exec 3<>/dev/tcp/127.0.0.1/8080 && printf "GET /q/health/ready HTTP/1.0\r\n\r\n" >&3 && grep -q " 200 " <&3']
      interval: 2s
      retries: 60

  # The one address that clients need. Restart it after another service has been recreated.
  proxy:
    image: nginx:1.28
    restart: unless-stopped
    volumes:
      - ./nginx:/etc/nginx/conf.d:ro
    ports: ["127.0.0.1:9000:9000", "127.0.0.1:9001:9000", "127.0.0.1:8080:8080"]
    depends_on:
      cell-1: {condition: service_healthy}
      cell-2: {condition: service_healthy}
      map: {condition: service_healthy}

  emulator:
    build: {context: .., dockerfile: deploy/Dockerfile, target: emulator}
    restart: unless-stopped
    command:
      - /opt/scopecast/scopecast
      - demo
      - --server=cell-1:9000,cell-2:9000
      - --data-server=data-1:9001,data-2:9001
      - --map=http://map:8080
      - --duration=720h
      - --metrics-host=0.0.0.0
      - --metrics-port=8082
      - --json
    environment:
      SCOPECAST_TOKEN: ${SCOPECAST_WRITE_TOKEN:-local-write-token}
      SCOPECAST_AUTH_READ_TOKENS: ${SCOPECAST_READ_TOKEN:-local-read-token}
    depends_on:
      cell-1: {condition: service_healthy}
      cell-2: {condition: service_healthy}
      map: {condition: service_healthy}

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    entrypoint: [sh, -c]
    command:
      - printf %s "$$TOKEN" > /tmp/scopecast-token && exec prometheus --config.file=/etc/prometheus/prometheus.yml --storage.tsdb.path=/prometheus --web.listen-address=0.0.0.0:9090
    environment:
      TOKEN: ${SCOPECAST_READ_TOKEN:-local-read-token}
    volumes:
      - ./prometheus:/etc/prometheus:ro
    ports: ["127.0.0.1:9090:9090"]

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    environment:
      # Anyone may look, and nobody can sign in, so there is no password to forget to change.
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_BASIC_ENABLED: "false"
      GF_AUTH_DISABLE_LOGIN_FORM: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/scopecast.json
    volumes:
      - ./grafana/provisioning:/etc/grafana/provisioning:ro
      - ./grafana/dashboards:/etc/grafana/dashboards:ro
    ports: ["127.0.0.1:3000:3000"]
    depends_on: [prometheus]

volumes:
  postgres:

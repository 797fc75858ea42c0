# Four images from one build. From the repository's root:
#   docker build -f deploy/Dockerfile --target standalone -t scopecast-standalone .

# Any image with a JDK and Maven; and any with a Java runtime, Bash and useradd.
ARG BUILD_IMAGE=maven:3.9-eclipse-temurin-17
ARG RUNTIME_IMAGE=eclipse-temurin:17-jre

FROM ${BUILD_IMAGE} AS build
WORKDIR /src
COPY . .
RUN mvn -B -ntp -DskipTests -pl deploy/release -am package \
 && mkdir /release \
 && tar -xf deploy/release/target/scopecast-*.tar -C /release --strip-components=1

FROM ${RUNTIME_IMAGE} AS base
RUN useradd --uid 10001 --user-group --no-create-home scopecast \
 && install -d -o scopecast -g scopecast /var/lib/scopecast
# A service refuses to start like this until it is given a token.
ENV SCOPECAST_HOST=0.0.0.0 \
    SCOPECAST_DATA_DIR=/var/lib/scopecast \
    JAVA_TOOL_OPTIONS="-XX:MaxRAMPercentage=70 -XX:+ExitOnOutOfMemoryError -XX:MaxTenuringThreshold=1"
WORKDIR /opt/scopecast
# The programs share their libraries, so the images share this layer.
COPY --from=build /release/services services
USER 10001

FROM base AS data-server
EXPOSE 9001 8081
CMD ["java", "-jar", "/opt/scopecast/services/data-server/quarkus-run.jar"]

FROM base AS cell-service
EXPOSE 9000 8080
CMD ["java", "-jar", "/opt/scopecast/services/cell-service/quarkus-run.jar"]

FROM base AS emulator
COPY --from=build /release/scopecast scopecast
COPY --from=build /release/cli cli
COPY --from=build /release/data data
CMD ["/opt/scopecast/scopecast", "emulate", "--help"]

FROM base AS standalone
VOLUME /var/lib/scopecast
EXPOSE 9000 8080
CMD ["java", "-jar", "/opt/scopecast/services/standalone/quarkus-run.jar"]

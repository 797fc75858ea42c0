# Four images from one build. From the repository's root:
#   docker build -f deploy/Dockerfile --target standalone -t scopecast-standalone .

FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn -B -ntp -DskipTests -pl deploy/release -am package \
 && mkdir /release \
 && tar -xf deploy/release/target/scopecast-*.tar -C /release --strip-components=1

FROM eclipse-temurin:17-jre AS base
RUN useradd --uid 10001 --user-group --no-create-home scopecast \
 && install -d -o scopecast -g scopecast /var/lib/scopecast
# A service refuses to start like this until it is given a token.
ENV SCOPECAST_HOST=0.0.0.0 \
    SCOPECAST_DATA_DIR=/var/lib/scopecast \
    JAVA_TOOL_OPTIONS="-XX:MaxRAMPercentage=70 -XX:+ExitOnOutOfMemoryError"
WORKDIR /opt/scopecast
USER 10001

FROM base AS data-server
COPY --from=build /release/services/data-server services/data-server
EXPOSE 9001 8081
CMD ["java", "-jar", "/opt/scopecast/services/data-server/quarkus-run.jar"]

FROM base AS cell-service
COPY --from=build /release/services/cell-service services/cell-service
EXPOSE 9000 8080
CMD ["java", "-jar", "/opt/scopecast/services/cell-service/quarkus-run.jar"]

FROM base AS emulator
COPY --from=build /release/scopecast scopecast
COPY --from=build /release/cli cli
COPY --from=build /release/data data
CMD ["/opt/scopecast/scopecast", "emulate", "--help"]

FROM base AS standalone
COPY --from=build /release/services/standalone services/standalone
VOLUME /var/lib/scopecast
EXPOSE 9000 8080
CMD ["java", "-jar", "/opt/scopecast/services/standalone/quarkus-run.jar"]

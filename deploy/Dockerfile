# From the checkout's root: docker build -f deploy/Dockerfile -t phaseway:0.3.0 .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn -B -ntp -pl deploy -am -Dquick -Dassembly.skipAssembly=false package \
 && mkdir unpacked \
 && tar -xzf deploy/target/phaseway-*.tar.gz -C unpacked --strip-components=1

FROM eclipse-temurin:17-jre
RUN useradd --uid 10001 --create-home --home-dir /var/lib/phaseway phaseway
COPY --from=build /src/unpacked /opt/phaseway
RUN /opt/phaseway/bin/archive-classes
USER 10001
WORKDIR /var/lib/phaseway
ENV JAVA_OPTS=-XX:MaxRAMPercentage=70
# Listening beyond loopback, the service does not start without PHASEWAY_TOKEN.
ENV PHASEWAY_BIND=0.0.0.0
ENV PHASEWAY_PORT=8080
EXPOSE 8080
HEALTHCHECK --interval=10s --start-period=120s CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/$PHASEWAY_PORT && printf 'GET /health/readiness HTTP/1.0\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]
ENTRYPOINT ["/opt/phaseway/bin/phaseway"]
CMD ["serve"]

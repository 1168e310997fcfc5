FROM node:24-slim AS build
WORKDIR /source
COPY . .
RUN npm pack && mv tollgate-*.tgz /tollgate.tgz

FROM node:24-slim
WORKDIR /app
# The optional packages are the demo's Postgres and Next's compiler. Production needs neither.
RUN --mount=from=build,source=/tollgate.tgz,target=/tollgate.tgz \
    npm install --omit=optional --ignore-scripts --no-audit --no-fund /tollgate.tgz && npm cache clean --force
ENV PATH=/app/node_modules/.bin:$PATH PORT=3000 NODE_OPTIONS=--max-semi-space-size=16
USER node
EXPOSE 3000
HEALTHCHECK --interval=15s --start-period=60s \
    CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/api/health`).then((r) => process.exit(r.ok ? 0 : 1))"]
# Mount your catalog at /app/catalog.yaml.
ENTRYPOINT ["tollgate"]
CMD ["start"]

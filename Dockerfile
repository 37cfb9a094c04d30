ARG NODE_IMAGE=node:22-slim

FROM ${NODE_IMAGE} AS packages
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund

FROM packages AS runtime-packages
RUN npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM packages AS build
COPY . .
RUN node scripts/build.mjs --no-types \
    && mkdir /release \
    && cp -r package.json dist proto scenarios schema /release \
    && chmod -R a+rX /release

FROM ${NODE_IMAGE}
ENV NODE_ENV=production
# Such as python3-numpy, for Python plug-ins.
ARG APT_PACKAGES=
RUN [ -z "$APT_PACKAGES" ] \
    || { apt-get update && apt-get install -y --no-install-recommends $APT_PACKAGES && rm -rf /var/lib/apt/lists/*; }
# The umask lets the group of a mounted folder change and delete what a container writes there.
RUN mkdir -p /usr/local/bin \
    && printf '#!/bin/sh\numask 002\nexec node /app/dist/lab/cli/main.js "$@"\n' >/usr/local/bin/ecsi \
    && chmod 755 /usr/local/bin/ecsi
COPY --from=runtime-packages /app/node_modules /app/node_modules
COPY --from=build /release /app
WORKDIR /app
USER node
EXPOSE 8080
ENTRYPOINT ["ecsi"]
CMD ["--help"]

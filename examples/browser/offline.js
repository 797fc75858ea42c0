// A service worker that keeps the page's own files, so that it opens without a network.
self.addEventListener("install", (event) => {
  event.waitUntil(caches.open("page").then((cache) => cache.addAll(["./", "scopecast.js"])));
});

self.addEventListener("fetch", (event) => {
  if (event.request.url.startsWith(self.registration.scope)) {
    event.respondWith(
      fetch(event.request).catch(() => caches.match(event.request, { ignoreSearch: true })),
    );
  }
});

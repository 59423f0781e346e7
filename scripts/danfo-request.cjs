// Stands in for `request` in the danfo bundle. That package is abandoned, and brings form-data and
// tough-cookie in versions with known flaws. danfo uses it only to stream a file from a URL.
// eslint-disable-next-line @typescript-eslint/no-require-imports
const { PassThrough, Readable } = require('node:stream');

function request({ url, method, headers }) {
  const body = new PassThrough();
  // danfo listens for a bad status, but not for an error.
  const fail = (error) =>
    body.emit('response', { statusCode: 0, statusMessage: (error.cause ?? error).message });
  fetch(url, { method, headers })
    .then((response) => {
      body.emit('response', { statusCode: response.status, statusMessage: response.statusText });
      if (response.ok) Readable.fromWeb(response.body).on('error', fail).pipe(body);
    })
    .catch(fail);
  return body;
}

module.exports = Object.assign(request, { get: (url) => request({ url }) });

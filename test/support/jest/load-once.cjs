// This transformer hands a module to Node's own loader, which keeps it for all the test files of a worker.
// Jest would load it again for each file, and loading and warming up the gateway costs more than most files' tests.
exports.process = () => ({ code: "module.exports = requireOnce(__filename);" });

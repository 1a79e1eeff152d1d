- id: wirecheck-validate
  name: wirecheck validate
  description: Check CEDAR, JSON Structure, Graph-JSON, UJG or FirstTry documents. Set `files` to say which.
  entry: wirecheck validate
  language: system
  files: '\.(json|jsonld|gjson|graphjson)$'
  # One run shares a schema or catalog between all the files, and uses every core itself.
  require_serial: true

# frozen_string_literal: true

# Speaks the wirecheck protocol for the Ruby library in kurtbrose/graph-json.
#
# The library takes text, so bytes are read as UTF-8.

require "json"

OPERATIONS = %w[validate encode inflate deflate].freeze

# Turns each `[n]` of a node table into the node itself.
#: (String) -> untyped
def from_table(text)
  root, nodes = JSON.parse(text).values_at("root", "nodes")
  follow = ->(item) { item.is_a?(Array) ? nodes[item[0]] : item }
  nodes.each { |node| node.is_a?(Hash) ? node.transform_values!(&follow) : node.map!(&follow) }
  follow.call(root)
end

# Lists each hash and array once, by identity.
#: (untyped) -> String
def to_table(graph)
  found = []
  indexes = {}.compare_by_identity
  edge = lambda do |item|
    next item unless item.is_a?(Hash) || item.is_a?(Array)

    [indexes[item] ||= found.push(item).size - 1]
  end
  root = edge.call(graph)
  # `found` grows as it is read, until every node is listed.
  nodes = found.map { |node| node.is_a?(Hash) ? node.transform_values(&edge) : node.map(&edge) }
  JSON.generate({ root: root, nodes: nodes })
end

#: (Hash[String, untyped]) -> Hash[Symbol, untyped]
def run(request)
  operation = request["op"]
  text = request["text"] || request["base64"].unpack1("m").force_encoding(Encoding::UTF_8)
  return { status: "rejected", errors: [{ message: "not UTF-8" }] } unless text.valid_encoding?
  return { status: "accepted", text: GraphJSON.dumps(from_table(text)) } if operation == "deflate"

  begin
    graph = GraphJSON.loads(text)
  rescue RuntimeError, JSON::ParserError => e
    # The library rejects with a plain `raise`, and JSON.parse with a ParserError.
    return { status: "rejected", errors: [{ message: printable(e.message) }] }
  end
  return { status: "accepted" } if operation == "validate"

  { status: "accepted", text: operation == "inflate" ? to_table(graph) : GraphJSON.dumps(graph) }
end

# A parser's message may end in part of a character, which a reply cannot carry.
#: (String) -> String
def printable(message)
  message.dup.force_encoding(Encoding::UTF_8).scrub
end

#: (Hash[String, untyped]) -> Hash[Symbol, untyped]
def answer(request)
  if request["op"] == "hello"
    # The library has no version of its own, so it is given that of the spec beside it.
    return { protocol: 1, name: "graph-json (Ruby)", version: "0.1.0", supports: { "graph-json@0.1" => OPERATIONS } }
  end
  return { id: request["id"], status: "unsupported" } unless OPERATIONS.include?(request["op"])

  { id: request["id"], **run(request) }
rescue JSON::NestingError => e
  # JSON.generate stops at its limit on depth with a clear error, as §8 asks.
  { id: request["id"], status: "rejected", errors: [{ message: e.message }] }
rescue StandardError, SystemStackError => e
  # Whatever else the library throws is a failure, not a rejection.
  { id: request["id"], status: "failed", message: "#{e.class}: #{printable(e.message)}" }
end

library = File.expand_path("graph_json.rb", ARGV[0])
abort "Usage: ruby adapter.rb FOLDER    (the `ruby` folder of your copy)" unless ARGV.size == 1 && File.file?(library)
require library

$stdout.sync = true
$stdin.each_line { |line| puts JSON.generate(answer(JSON.parse(line)), ascii_only: true) }

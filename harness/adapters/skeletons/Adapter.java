import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Lets wirecheck certify a Java library. Edit the parts marked EDIT.
 *
 * <p>Usage, with Java 17 or later: {@code wirecheck test -- java -cp my-library.jar Adapter.java}
 */
public final class Adapter {
    // EDIT: your library, and the operations and features that it has.
    private static final Map<String, Object> HELLO = Map.of(
            "protocol", 1,
            "name", "my-library",
            "version", "0.1.0",
            "supports", Map.of("ujg@2026-01", List.of("validate")));

    private Adapter() {}

    /** Calls the library. The request may also hold "schema", "as", "catalog" and "options". */
    private static Map<String, Object> run(Map<?, ?> request, byte[] document) throws Exception {
        String value;
        try {
            // EDIT: call your library's decoder. This stand-in looks only for an opening brace.
            value = new String(document, UTF_8);
            if (!value.strip().startsWith("{")) {
                throw new IllegalArgumentException("expected an object");
            }
            // Only for JSON Structure:
            // With a "schema", the document is an instance of it. Without one, the document is itself a schema.
            if (request.get("schema") instanceof String schema) {
                checkInstance(schema, value);
            } else {
                checkSchema(value);
            }
            // End of that part.
        } catch (IllegalArgumentException error) { // EDIT: only what means "invalid document".
            // Where errors are scored, as in CEDAR, add a "category", a "path" and a "production".
            return Map.of("status", "rejected", "errors", List.of(Map.of("message", error.toString())));
        }
        if ("encode".equals(request.get("op"))) {
            return Map.of("status", "accepted", "text", value); // EDIT: call your encoder, and claim "encode".
        }
        return Map.of("status", "accepted");
    }

    // Only for JSON Structure:
    /** EDIT: call your schema validator. */
    private static void checkSchema(String schema) {
        if (!schema.contains("$id")) {
            throw new IllegalArgumentException("expected an $id");
        }
    }

    /** EDIT: call your instance validator. */
    private static void checkInstance(String schema, String instance) {
        checkSchema(schema);
        if (instance.isBlank()) {
            throw new IllegalArgumentException("expected a value");
        }
    }

    // End of that part.
    private static Map<String, Object> answer(Map<?, ?> request) {
        if ("hello".equals(request.get("op"))) {
            return HELLO;
        }
        Map<String, Object> reply = new HashMap<>(Map.of("id", request.get("id")));
        try {
            byte[] document = request.get("text") instanceof String text
                    ? text.getBytes(UTF_8)
                    : Base64.getDecoder().decode((String) request.get("base64"));
            reply.putAll(run(request, document));
        } catch (Exception | StackOverflowError error) { // Anything else is a failure, not a rejection.
            reply.putAll(Map.of("status", "failed", "message", error.toString()));
        }
        return reply;
    }

    public static void main(String[] arguments) throws IOException {
        PrintStream replies = System.out;
        System.setOut(System.err); // What the library prints must not mix with the replies.
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String line = requests.readLine(); line != null; line = requests.readLine()) {
            replies.println(Json.write(answer((Map<?, ?>) new Json(line).read())));
            replies.flush();
        }
    }

    /** Enough JSON for the protocol's own lines, since Java has none built in. Never use it on a document. */
    private static final class Json {
        private final String text;
        private int at;

        Json(String text) {
            this.text = text;
        }

        Object read() {
            if (take('"')) {
                return restOfString();
            }
            if (take('[')) {
                List<Object> elements = new ArrayList<>();
                while (!take(']')) {
                    elements.add(read());
                }
                return elements;
            }
            if (take('{')) {
                Map<Object, Object> members = new HashMap<>();
                while (!take('}')) {
                    members.put(read(), read());
                }
                return members;
            }
            int start = at;
            while (",]} ".indexOf(text.charAt(at)) < 0) {
                at++;
            }
            String word = text.substring(start, at);
            return word.matches("[0-9]+") ? Long.valueOf(word) : word;
        }

        /** Passes over separators, and then over {@code wanted} if it is next. */
        private boolean take(char wanted) {
            while (",: ".indexOf(text.charAt(at)) >= 0) {
                at++;
            }
            boolean found = text.charAt(at) == wanted;
            at += found ? 1 : 0;
            return found;
        }

        private String restOfString() {
            StringBuilder out = new StringBuilder();
            for (char next = text.charAt(at++); next != '"'; next = text.charAt(at++)) {
                if (next != '\\') {
                    out.append(next);
                } else if (text.charAt(at) == 'u') {
                    out.append((char) Integer.parseInt(text, at + 1, at + 5, 16));
                    at += 5;
                } else {
                    out.append("\"\\/\b\f\n\r\t".charAt("\"\\/bfnrt".indexOf(text.charAt(at++))));
                }
            }
            return out.toString();
        }

        static String write(Object value) {
            if (value instanceof Map<?, ?> members) {
                return members.entrySet().stream()
                        .map(member -> write(member.getKey()) + ":" + write(member.getValue()))
                        .collect(Collectors.joining(",", "{", "}"));
            }
            if (value instanceof List<?> elements) {
                return elements.stream().map(Json::write).collect(Collectors.joining(",", "[", "]"));
            }
            if (value == null || value instanceof Number) {
                return String.valueOf(value);
            }
            StringBuilder out = new StringBuilder("\"");
            for (char next : value.toString().toCharArray()) {
                boolean plain = next >= ' ' && next <= '~' && next != '"' && next != '\\';
                out.append(plain ? String.valueOf(next) : String.format("\\u%04x", (int) next));
            }
            return out.append('"').toString();
        }
    }
}

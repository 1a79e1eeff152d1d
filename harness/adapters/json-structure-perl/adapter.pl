# Speaks the wirecheck protocol for the Perl SDK in json-structure/sdk.
#
# The SDK takes parsed values, so texts are read as its own command line reads them: as UTF-8, with JSON::MaybeXS.
# It fetches nothing: its schema validator is given the documents of the request's `catalog`.

use v5.36;

use Encode       ();
use JSON::PP     ();
use MIME::Base64 ();

# The companion specs are those that the repository's README claims for its SDKs.
my @CLAIMS   = qw(validate validation composition import);
my $PROTOCOL = JSON::PP->new->ascii;

if ( @ARGV != 1 || !-f "$ARGV[0]/lib/JSON/Structure.pm" ) {
    say STDERR 'Usage: perl adapter.pl FOLDER    (the `perl` folder of your copy; it needs JSON::MaybeXS)';
    exit 2;
}
unshift @INC, "$ARGV[0]/lib";
require JSON::MaybeXS;
require JSON::Structure;
require JSON::Structure::InstanceValidator;
require JSON::Structure::SchemaValidator;
my $PARSER = JSON::MaybeXS->new->utf8(0)->allow_nonref;

sub rejected (@messages) {
    return ( status => 'rejected', errors => [ map { +{ message => "$_" } } @messages ] );
}

# The SDK leaves it to its caller to turn the companion specs on. A caller would, for a schema that asks for any.
# Its limit on depth counts references too, so by default it refuses documents that are not deep.
sub options ($schema) {
    my $asks = ref $schema eq 'HASH'
      && ( exists $schema->{'$uses'} || ( $schema->{'$schema'} // '' ) =~ m{/meta/validation/} );
    return ( allow_import => 1, max_validation_depth => 1000, extended => $asks ? 1 : 0 );
}

sub check ( $document, $request ) {
    if ( defined $request->{schema} ) {
        my $schema = $PARSER->decode( $request->{schema} );
        return JSON::Structure::InstanceValidator->new( schema => $schema, options($schema) )->validate($document);
    }
    my @imported = map { $PARSER->decode($_) } @{ $request->{catalog} // [] };
    my %options  = ( options($document), external_schemas => \@imported );
    return JSON::Structure::SchemaValidator->new(%options)->validate($document);
}

sub validate ($request) {

    # The instance validator has no option that takes imported documents.
    return ( status => 'unsupported' ) if defined $request->{schema} && defined $request->{catalog};
    my $document;
    my $is_json = eval {
        my $bytes = MIME::Base64::decode_base64( $request->{base64} // '' );
        $document = $PARSER->decode( $request->{text} // Encode::decode( 'UTF-8', $bytes, Encode::FB_CROAK ) );
        1;
    };
    return rejected($@) if !$is_json;
    my $result = check( $document, $request );
    return $result->is_valid ? ( status => 'accepted' ) : rejected( map { $_->message } @{ $result->errors } );
}

sub answer ($request) {
    if ( $request->{op} eq 'hello' ) {
        my %library = ( name => 'json-structure (Perl)', version => JSON::Structure->VERSION );
        return { protocol => 1, %library, supports => { 'json-structure@04' => \@CLAIMS } };
    }
    return { id => $request->{id}, status => 'unsupported' } if $request->{op} ne 'validate';
    my %reply = eval { validate($request) };

    # Whatever the library throws is a failure, not a rejection.
    return { id => $request->{id}, %reply ? %reply : ( status => 'failed', message => "$@" ) };
}

STDOUT->autoflush(1);
while ( my $line = <STDIN> ) {
    say $PROTOCOL->encode( answer( $PROTOCOL->decode($line) ) );
}

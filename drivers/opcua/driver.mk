LIBS_opcua := -lopen62541 -lmbedx509 -lmbedcrypto

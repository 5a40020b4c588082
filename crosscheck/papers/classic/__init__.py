"""The standard results of the field. These claims use only the public names, as a user's own would."""

#show.
